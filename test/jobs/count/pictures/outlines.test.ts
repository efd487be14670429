import fc from 'fast-check';
import { PNG } from 'pngjs';
import { expect, test } from 'vitest';
import { withOutlines } from '../../../../lib/jobs/count/outlines.ts';

const pictures = fc.record({
  width: fc.integer({ min: 12, max: 40 }),
  height: fc.constantFrom(12, 127, 128, 129, 256, 300),
  colorType: fc.constantFrom(2 as const, 6 as const),
  filterType: fc.constantFrom(-1, 0, 1, 2, 3, 4),
  noise: fc.uint8Array({ minLength: 1, maxLength: 50 }),
});

test('an outline changes its own pixels and no others, in every kind of PNG that a browser writes', async () => {
  const property = fc.asyncProperty(pictures, async ({ width, height, noise, ...kind }) => {
    const picture = new PNG({ width, height });
    picture.data.forEach((_, at) => (picture.data[at] = at % 4 === 3 ? 255 : noise[at % noise.length]));
    const box: [number, number, number, number] = [2, 2, width - 4, height - 4];
    const outlined = await withOutlines(PNG.sync.write(picture, kind), [{ queryIndex: 0, box }]);

    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const fromEdge = Math.min(x, y, width - 1 - x, height - 1 - y);
        if (fromEdge >= 1 && fromEdge <= 3) picture.data.set([255, 0, 0], (y * width + x) * 4);
      }
    }
    expect(PNG.sync.read(Buffer.from(outlined)).data.equals(picture.data)).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
