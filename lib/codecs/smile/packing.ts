// SMILE keeps the high bit of its data bytes clear, so that they cannot be taken for markers.

export function packedLength(byteLength: number): number {
  return Math.ceil((byteLength * 8) / 7);
}

/** Spreads bytes over groups of seven bits. The bits left over go into the low end of a last byte. */
export function packSevenBit(bytes: Uint8Array): Uint8Array {
  const packed = new Uint8Array(packedLength(bytes.length));
  let [bits, bitCount, index] = [0, 0, 0];
  for (const byte of bytes) {
    bits = (bits << 8) | byte;
    for (bitCount += 8; bitCount >= 7; bitCount -= 7) packed[index++] = (bits >> (bitCount - 7)) & 0x7f;
    bits &= (1 << bitCount) - 1;
  }
  if (bitCount > 0) packed[index] = bits;
  return packed;
}

export function unpackSevenBit(packed: Uint8Array, byteLength: number): Uint8Array {
  const bytes = new Uint8Array(byteLength);
  let [bits, bitCount, index] = [0, 0, 0];
  let bitsLeft = byteLength * 8;
  for (const group of packed) {
    const width = Math.min(7, bitsLeft);
    bitsLeft -= width;
    bits = ((bits << width) | (group & ((1 << width) - 1))) & 0xffff;
    bitCount += width;
    if (bitCount >= 8) bytes[index++] = bits >> (bitCount -= 8);
  }
  return bytes;
}

/** The shortest two's complement, most significant byte first, as Java's `BigInteger.toByteArray` gives it. */
export function bigintToBytes(value: bigint): Uint8Array {
  const magnitude = value < 0n ? ~value : value;
  const byteLength = Math.floor(magnitude.toString(2).length / 8) + 1;
  return Buffer.from(
    BigInt.asUintN(byteLength * 8, value)
      .toString(16)
      .padStart(byteLength * 2, '0'),
    'hex',
  );
}

export function bytesToBigint(bytes: Uint8Array): bigint {
  return BigInt.asIntN(bytes.length * 8, BigInt(`0x0${Buffer.from(bytes).toString('hex')}`));
}
