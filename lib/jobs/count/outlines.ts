// Outlines are painted on the finished picture, so they move nothing, and nothing in the page can hide them.
import { outlineColor } from './outline-colors.ts';
import type { Box } from '../../contracts/results/page-result.ts';
import { type Band, decodePng, encodePng, type Shape } from '../../codecs/png.ts';

const LINE_PIXELS = 3;
/** The line starts this far outside the element. */
const OUTSET_PIXELS = 1;

export interface Outline {
  queryIndex: number;
  box: Box;
}

/** One side of an outline. */
interface Stroke {
  left: number;
  top: number;
  right: number;
  bottom: number;
  rgb: readonly number[];
}

function paint({ width, channels, rowBytes }: Shape, band: Band, { left, top, right, bottom, rgb }: Stroke): void {
  const { bytes } = band;
  for (let y = Math.max(top, band.top); y < Math.min(bottom, band.bottom); y++) {
    for (let x = Math.max(left, 0); x < Math.min(right, width); x++) {
      const at = (y - band.top) * rowBytes + 1 + x * channels;
      for (let channel = 0; channel < channels; channel++) bytes[at + channel] = rgb[channel] ?? 255;
    }
  }
}

function strokesOf(shape: Shape, { queryIndex, box: [x, y, width, height] }: Outline, insetPixels: number): Stroke[] {
  const grow = OUTSET_PIXELS - Math.min(insetPixels, width / 2, height / 2);
  // A side on the picture's edge is kept whole, and one that lies further out is not drawn.
  const clampEdge = (edge: number, limit: number): number =>
    edge < -LINE_PIXELS || edge > limit + LINE_PIXELS ? edge : Math.min(Math.max(edge, 0), limit);
  const [left, right] = [
    clampEdge(Math.round(x - grow), shape.width),
    clampEdge(Math.round(x + width + grow), shape.width),
  ];
  const [top, bottom] = [
    clampEdge(Math.round(y - grow), shape.height),
    clampEdge(Math.round(y + height + grow), shape.height),
  ];
  const whole = { left, top, right, bottom, rgb: outlineColor(queryIndex).rgb };
  return [
    { ...whole, bottom: top + LINE_PIXELS },
    { ...whole, top: bottom - LINE_PIXELS },
    { ...whole, right: left + LINE_PIXELS },
    { ...whole, left: right - LINE_PIXELS },
  ];
}

/** Where selectors match one element, the later ones' lines lie inside the first's. The first is painted on top. */
export async function withOutlines(png: Uint8Array, outlines: Outline[]): Promise<Uint8Array> {
  if (outlines.length === 0) return png;
  const { shape, bands } = decodePng(png);
  const queriesByBox = new Map<string, Set<number>>();
  const strokes = outlines
    .toSorted((a, b) => a.queryIndex - b.queryIndex)
    .flatMap((outline) => {
      const key = outline.box.join();
      const queries = (queriesByBox.get(key) ?? new Set()).add(outline.queryIndex);
      queriesByBox.set(key, queries);
      return strokesOf(shape, outline, (queries.size - 1) * LINE_PIXELS);
    })
    .toReversed();
  async function* painted(): AsyncGenerator<Uint8Array> {
    for await (const band of bands) {
      for (const stroke of strokes) paint(shape, band, stroke);
      yield band.bytes;
    }
  }
  return encodePng(shape, painted());
}
