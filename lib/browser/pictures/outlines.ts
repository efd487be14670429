// Outlines are painted on the finished picture, so they move nothing, and nothing in the page can hide them.
import { outlineColor } from '../../contracts/colors.ts';
import type { Box } from '../../contracts/page-result.ts';
import { type Bitmap, decodePng, encodePng } from './png.ts';

const LINE_PIXELS = 3;
/** The line starts this far outside the element. */
const OUTSET_PIXELS = 1;

export interface Outline {
  queryIndex: number;
  box: Box;
}

function fill(bitmap: Bitmap, [left, top, right, bottom]: number[] & Box, rgb: readonly number[]): void {
  const { width, height, channels, rowBytes, bytes } = bitmap;
  const [red = 0, green = 0, blue = 0] = rgb;
  for (let y = Math.max(top, 0); y < Math.min(bottom, height); y++) {
    for (let x = Math.max(left, 0); x < Math.min(right, width); x++) {
      const at = y * rowBytes + 1 + x * channels;
      bytes[at] = red;
      bytes[at + 1] = green;
      bytes[at + 2] = blue;
      if (channels === 4) bytes[at + 3] = 255;
    }
  }
}

function draw(bitmap: Bitmap, { queryIndex, box: [x, y, width, height] }: Outline, insetPixels: number): void {
  const grow = OUTSET_PIXELS - Math.min(insetPixels, width / 2, height / 2);
  // A side on the picture's edge is kept whole, and one that lies further out is not drawn.
  const keep = (edge: number, limit: number): number =>
    edge < -LINE_PIXELS || edge > limit + LINE_PIXELS ? edge : Math.min(Math.max(edge, 0), limit);
  const [left, right] = [keep(Math.round(x - grow), bitmap.width), keep(Math.round(x + width + grow), bitmap.width)];
  const [top, bottom] = [keep(Math.round(y - grow), bitmap.height), keep(Math.round(y + height + grow), bitmap.height)];
  const { rgb } = outlineColor(queryIndex);
  fill(bitmap, [left, top, right, top + LINE_PIXELS], rgb);
  fill(bitmap, [left, bottom - LINE_PIXELS, right, bottom], rgb);
  fill(bitmap, [left, top, left + LINE_PIXELS, bottom], rgb);
  fill(bitmap, [right - LINE_PIXELS, top, right, bottom], rgb);
}

/** Where selectors match one element, the later ones' lines lie inside the first's. The first is painted on top. */
export async function withOutlines(png: Uint8Array, outlines: Outline[]): Promise<Uint8Array> {
  if (outlines.length === 0) return png;
  const bitmap = await decodePng(png);
  const queriesByBox = new Map<string, Set<number>>();
  const nested = outlines
    .toSorted((a, b) => a.queryIndex - b.queryIndex)
    .map((outline) => {
      const key = outline.box.join();
      const queries = (queriesByBox.get(key) ?? new Set()).add(outline.queryIndex);
      queriesByBox.set(key, queries);
      return { outline, depth: queries.size - 1 };
    });
  for (const { outline, depth } of nested.toReversed()) draw(bitmap, outline, depth * LINE_PIXELS);
  return encodePng(bitmap);
}
