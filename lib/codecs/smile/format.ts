// The constants of SMILE 1.0: https://github.com/FasterXML/smile-format-specification

export const SIGNATURE = [0x3a, 0x29, 0x0a] as const;
export const FLAG = { sharedNames: 0x01, sharedValues: 0x02, rawBinary: 0x04 } as const;

/** The first byte of each value token. From `shortAscii` to `smallInteger` it starts a range. */
export const VALUE = {
  emptyString: 0x20,
  null: 0x21,
  false: 0x22,
  true: 0x23,
  int32: 0x24,
  int64: 0x25,
  bigInteger: 0x26,
  float32: 0x28,
  float64: 0x29,
  bigDecimal: 0x2a,
  shortAscii: 0x40,
  shortUnicode: 0x80,
  smallInteger: 0xc0,
  longAscii: 0xe0,
  longUnicode: 0xe4,
  sevenBitBinary: 0xe8,
  longReference: 0xec,
  startArray: 0xf8,
  endArray: 0xf9,
  startObject: 0xfa,
  rawBinary: 0xfd,
} as const;

/** The first byte of each token where an object expects a key. */
export const KEY = {
  empty: 0x20,
  longReference: 0x30,
  long: 0x34,
  shortReference: 0x40,
  shortAscii: 0x80,
  shortUnicode: 0xc0,
  lastShortUnicode: 0xf7,
  endObject: 0xfb,
} as const;

export const END_OF_STRING = 0xfc;
export const END_OF_CONTENT = 0xff;

/** A table of shared strings that is full starts again from empty. */
export const TABLE_SIZE = 1024;
