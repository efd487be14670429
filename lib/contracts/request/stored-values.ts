// Reads the records of an IndexedDB as Playwright saves them. It runs in pages too.
//
// A value that JSON cannot hold is tagged. `{ at: new Date(0) }` is, in the older form and in the newer,
//
//     { "o": [{ "k": "at", "v": { "d": "1970-01-01T00:00:00.000Z" } }], "id": 1 }
//     ["o", "at", { "d": "1970-01-01T00:00:00.000Z" }]
//
// and `{ "ref": 1 }` stands for the first object, list, map or set that was opened.

export interface StoredRecord {
  key?: unknown;
  keyEncoded?: unknown;
  value?: unknown;
  valueEncoded?: unknown;
}

const CONSTANTS = new Map<unknown, unknown>([
  ['undefined', undefined],
  ['null', null],
  ...['NaN', 'Infinity', '-Infinity', '-0'].map((name) => [name, Number(name)] as const),
]);

const TYPED_ARRAYS: Record<string, new (buffer: ArrayBuffer) => unknown> = {
  i8: Int8Array,
  ui8: Uint8Array,
  ui8c: Uint8ClampedArray,
  i16: Int16Array,
  ui16: Uint16Array,
  i32: Int32Array,
  ui32: Uint32Array,
  f32: Float32Array,
  f64: Float64Array,
  bi64: BigInt64Array,
  bui64: BigUint64Array,
};

interface Tagged {
  a?: unknown[];
  o?: { k: string; v: unknown }[];
  ref?: number;
  v?: string;
  d?: string | null;
  bi?: string;
  r?: { p: string; f: string };
  e?: { n: string; m: string };
  ta?: { b: string; k: string };
  ab?: { b: string };
}

const bufferOf = (base64: string): ArrayBuffer => Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0)).buffer;

function decodeCollection([tag, ...items]: unknown[], opened: unknown[]): unknown {
  const open = <Collection>(empty: Collection): Collection => (opened.push(empty), empty);
  const next = (index: number): unknown => decode(items[index], opened);
  if (tag === 'a') {
    const list = open<unknown[]>([]);
    for (const index of items.keys()) list.push(next(index));
    return list;
  }
  if (tag === 's') {
    const set = open(new Set());
    for (const index of items.keys()) set.add(next(index));
    return set;
  }
  if (tag === 'm') {
    const map = open(new Map());
    for (let index = 0; index < items.length; index += 2) map.set(next(index), next(index + 1));
    return map;
  }
  if (tag !== 'o') throw new Error('unknown tag');
  const object = open<Record<string, unknown>>({});
  for (let index = 0; index < items.length; index += 2) {
    const [name, value] = [String(items[index]), next(index + 1)];
    if (name !== '__proto__') object[name] = value;
  }
  return object;
}

function decode(encoded: unknown, opened: unknown[]): unknown {
  if (typeof encoded !== 'object' || encoded === null) return encoded;
  if (Array.isArray(encoded)) return decodeCollection(encoded, opened);
  const { a, o, ref, v, d, bi, r, e, ta, ab } = encoded as Tagged;
  if (a) return decodeCollection(['a', ...a], opened);
  if (o) return decodeCollection(['o', ...o.flatMap((field) => [field.k, field.v])], opened);
  if (ref && ref <= opened.length) return opened[ref - 1];
  if (CONSTANTS.has(v)) return CONSTANTS.get(v);
  if (d !== undefined) return new Date(d ?? NaN);
  if (bi) return BigInt(bi);
  if (r) return new RegExp(r.p, r.f);
  if (e) return Object.assign(new Error(e.m), { name: e.n });
  if (ab) return bufferOf(ab.b);
  const TypedArray = ta && TYPED_ARRAYS[ta.k];
  if (TypedArray) return new TypedArray(bufferOf(ta.b));
  throw new Error('unknown tag');
}

/** Throws if the record holds a form that is not known. */
export function decodeRecord({ key, keyEncoded, value, valueEncoded }: StoredRecord): { key: unknown; value: unknown } {
  return {
    key: keyEncoded === undefined ? key : decode(keyEncoded, []),
    value: valueEncoded === undefined ? value : decode(valueEncoded, []),
  };
}

/** Every string in a record's value, however deep. */
export function textsOfRecord(record: StoredRecord): string[] {
  // A set visits what is added while it is walked, and each thing once, so a cycle ends.
  const found = new Set([decodeRecord(record).value]);
  for (const value of found) {
    if (typeof value !== 'object' || value === null || ArrayBuffer.isView(value)) continue;
    for (const inner of value instanceof Map || value instanceof Set ? value.values() : Object.values(value)) {
      found.add(inner);
    }
  }
  return [...found].filter((value) => typeof value === 'string');
}
