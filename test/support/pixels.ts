import { readFileSync } from 'node:fs';
import path from 'node:path';
import { PNG } from 'pngjs';

/** A screenshot, read by a decoder that is not ours. `boundsOf` gives left, top, right and bottom of one colour. */
export function readPicture(folder: string, file: string) {
  const { width, height, data } = PNG.sync.read(readFileSync(path.join(folder, file)));
  const at = (x: number, y: number) => [...data.subarray((y * width + x) * 4, (y * width + x) * 4 + 3)];
  function boundsOf([red, green, blue]: number[]) {
    let bounds: number[] | undefined;
    for (let index = 0; index < data.length; index += 4) {
      if (data[index] !== red || data[index + 1] !== green || data[index + 2] !== blue) continue;
      const [x, y] = [(index / 4) % width, Math.floor(index / 4 / width)];
      const [left, top, right] = bounds ?? [x, y, x + 1];
      bounds = [Math.min(left, x), top, Math.max(right, x + 1), y + 1];
    }
    return bounds;
  }
  return { width, height, at, boundsOf };
}
