// Reads and writes the PNGs that browsers take, a band of rows at a time. Libraries in plain JavaScript need several
// times as long for a page, and hold all of its pixels at once.
import { finished } from 'node:stream/promises';
import zlib from 'node:zlib';

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
const CHANNELS_BY_COLOR_TYPE: Record<number, number | undefined> = { 2: 3, 6: 4 };
const [NONE, SUB, UP, AVERAGE] = [0, 1, 2, 3];
const BAND_ROWS = 128;

/** A picture of 8-bit RGB or RGBA pixels. Each row starts with one byte that names its filter. */
export interface Shape {
  width: number;
  height: number;
  channels: number;
  rowBytes: number;
}

/** The unfiltered rows from `top` to just above `bottom`. The next band overwrites its bytes. */
export interface Band {
  top: number;
  bottom: number;
  bytes: Uint8Array;
}

function paeth(left: number, up: number, corner: number): number {
  const fromLeft = Math.abs(up - corner);
  const fromUp = Math.abs(left - corner);
  const fromCorner = Math.abs(left + up - 2 * corner);
  if (fromLeft <= fromUp && fromLeft <= fromCorner) return left;
  return fromUp <= fromCorner ? up : corner;
}

/** Chrome writes every row as its difference from the one above. That is added four bytes at a time, and is mostly 0. */
function addRow(above: DataView, differences: DataView): void {
  const length = above.byteLength;
  let at = 0;
  for (; at + 4 <= length; at += 4) {
    const difference = differences.getInt32(at, true);
    if (difference === 0) continue;
    const up = above.getInt32(at, true);
    above.setInt32(at, ((up & 0x7f7f7f7f) + (difference & 0x7f7f7f7f)) ^ ((up ^ difference) & 0x80808080), true);
  }
  for (; at < length; at++) above.setUint8(at, above.getUint8(at) + differences.getUint8(at));
}

const viewOf = ({ buffer, byteOffset, length }: Uint8Array): DataView => new DataView(buffer, byteOffset, length);

/** Leaves the row's pixels in both `row` and `above`. */
function unfilter(filter: number | undefined, row: Uint8Array, above: Uint8Array, channels: number): void {
  if (filter === UP) {
    addRow(viewOf(above), viewOf(row));
    row.set(above);
    return;
  }
  for (let at = 0; filter !== NONE && at < row.length; at++) {
    const left = at < channels ? 0 : row[at - channels]!;
    const corner = at < channels ? 0 : above[at - channels]!;
    const up = above[at]!;
    row[at]! += filter === SUB ? left : filter === AVERAGE ? (left + up) >> 1 : paeth(left, up, corner);
  }
  above.set(row);
}

/** Frees a buffer at once. Otherwise a tall page causes dozens of full garbage collections. Node 20 cannot do this. */
function free({ buffer, length }: Uint8Array): void {
  if (length === buffer.byteLength) (buffer as { transfer?(length: number): unknown }).transfer?.(0);
}

async function* bandsOf(compressed: Buffer, { width, height, channels, rowBytes }: Shape): AsyncGenerator<Band> {
  const above = new Uint8Array(width * channels);
  const band = new Uint8Array(rowBytes * BAND_ROWS);
  let [top, filledBytes] = [0, 0];
  for await (const part of zlib.createInflate({ chunkSize: band.length }).end(compressed) as AsyncIterable<Buffer>) {
    for (let taken = 0; taken < part.length && top < height;) {
      const bytes = band.subarray(0, Math.min(BAND_ROWS, height - top) * rowBytes);
      const copied = part.copy(bytes, filledBytes, taken);
      [taken, filledBytes] = [taken + copied, (filledBytes + copied) % bytes.length];
      if (filledBytes > 0) break;
      for (let at = 0; at < bytes.length; at += rowBytes) {
        unfilter(bytes[at], bytes.subarray(at + 1, at + rowBytes), above, channels);
        bytes[at] = NONE;
      }
      yield { top, bottom: top + bytes.length / rowBytes, bytes };
      top += BAND_ROWS;
    }
    free(part);
  }
}

export function decodePng(png: Uint8Array): { shape: Shape; bands: AsyncIterable<Band> } {
  const file = Buffer.from(png.buffer, png.byteOffset, png.length);
  const [bitDepth, colorType = 0, , , interlace] = file.subarray(24, 29);
  const channels = CHANNELS_BY_COLOR_TYPE[colorType];
  if (!channels || bitDepth !== 8 || interlace !== 0)
    throw new Error('The browser took a kind of PNG that is not supported.');
  const parts: Buffer[] = [];
  for (let at = SIGNATURE.length; at < file.length; at += file.readUInt32BE(at) + 12) {
    if (file.toString('latin1', at + 4, at + 8) === 'IDAT')
      parts.push(file.subarray(at + 8, at + 8 + file.readUInt32BE(at)));
  }
  const [width, height] = [file.readUInt32BE(16), file.readUInt32BE(20)];
  const shape = { width, height, channels, rowBytes: 1 + width * channels };
  return { shape, bands: bandsOf(Buffer.concat(parts), shape) };
}

function chunk(type: string, data: Uint8Array): Buffer {
  const whole = Buffer.concat([Buffer.alloc(4), Buffer.from(type, 'latin1'), data, Buffer.alloc(4)]);
  whole.writeUInt32BE(data.length);
  whole.writeUInt32BE(zlib.crc32(whole.subarray(4, -4)), whole.length - 4);
  return whole;
}

/** `rows` are the bytes of the bands, from the top. */
export async function encodePng(
  { width, height, channels }: Shape,
  rows: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
): Promise<Uint8Array> {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  header.set([8, channels === 3 ? 2 : 6], 8);
  const chunks = [SIGNATURE, chunk('IHDR', header)];
  const deflate = zlib.createDeflate({ level: 2, chunkSize: 2 ** 18 });
  const ended = finished(deflate.on('data', (part: Buffer) => chunks.push(chunk('IDAT', part))));
  for await (const bytes of rows) await new Promise((resolve) => deflate.write(bytes, resolve));
  deflate.end();
  await ended;
  return Buffer.concat([...chunks, chunk('IEND', new Uint8Array())]);
}
