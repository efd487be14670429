// Reads and writes the PNGs that browsers take. Libraries in plain JavaScript need several times as long for a page.
import { promisify } from 'node:util';
import zlib from 'node:zlib';

const [inflate, deflate] = [promisify(zlib.inflate), promisify(zlib.deflate)];

const SIGNATURE = Buffer.from([0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a]);
const CHANNELS_BY_COLOR_TYPE: Record<number, number | undefined> = { 2: 3, 6: 4 };
const [NONE, SUB, UP, AVERAGE] = [0, 1, 2, 3];

/** Rows of 8-bit RGB or RGBA pixels, each row after one byte that names its filter. */
export interface Bitmap {
  width: number;
  height: number;
  channels: number;
  rowBytes: number;
  bytes: Uint8Array;
}

function paeth(left: number, up: number, corner: number): number {
  const [fromLeft, fromUp, fromCorner] = [
    Math.abs(up - corner),
    Math.abs(left - corner),
    Math.abs(left + up - 2 * corner),
  ];
  if (fromLeft <= fromUp && fromLeft <= fromCorner) return left;
  return fromUp <= fromCorner ? up : corner;
}

function unfilter({ bytes, rowBytes, channels }: Bitmap): void {
  for (let row = 0; row < bytes.length; row += rowBytes) {
    const [filter, end] = [bytes[row], row + rowBytes];
    bytes[row] = NONE;
    if (filter === NONE || (filter === UP && row === 0)) continue;
    // Chrome writes every row this way.
    if (filter === UP) for (let at = row + 1; at < end; at++) bytes[at]! += bytes[at - rowBytes]!;
    else {
      for (let at = row + 1; at < end; at++) {
        const hasLeft = at - row > channels;
        const left = hasLeft ? bytes[at - channels]! : 0;
        const up = row > 0 ? bytes[at - rowBytes]! : 0;
        const corner = hasLeft && row > 0 ? bytes[at - rowBytes - channels]! : 0;
        bytes[at]! += filter === SUB ? left : filter === AVERAGE ? (left + up) >> 1 : paeth(left, up, corner);
      }
    }
  }
}

function pngSize(png: Uint8Array): { width: number; height: number } {
  const header = new DataView(png.buffer, png.byteOffset);
  return { width: header.getUint32(16), height: header.getUint32(20) };
}

export async function decodePng(png: Uint8Array): Promise<Bitmap> {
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
  const { width, height } = pngSize(png);
  const rowBytes = 1 + width * channels;
  // One chunk of the whole size spares a copy.
  const bytes = await inflate(Buffer.concat(parts), { chunkSize: rowBytes * height + 64 });
  const bitmap = { width, height, channels, rowBytes, bytes };
  unfilter(bitmap);
  return bitmap;
}

function chunk(type: string, data: Uint8Array): Buffer {
  const whole = Buffer.concat([Buffer.alloc(4), Buffer.from(type, 'latin1'), data, Buffer.alloc(4)]);
  whole.writeUInt32BE(data.length);
  whole.writeUInt32BE(zlib.crc32(whole.subarray(4, -4)), whole.length - 4);
  return whole;
}

export async function encodePng({ width, height, channels, bytes }: Bitmap): Promise<Uint8Array> {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width);
  header.writeUInt32BE(height, 4);
  header.set([8, channels === 3 ? 2 : 6], 8);
  const data = await deflate(bytes, { level: 2, chunkSize: 2 ** 20 });
  return Buffer.concat([SIGNATURE, chunk('IHDR', header), chunk('IDAT', data), chunk('IEND', new Uint8Array())]);
}
