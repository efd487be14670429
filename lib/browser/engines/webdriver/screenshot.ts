import type { Box } from '../../../contracts/results/page-result.ts';
import { decodePng, encodePng, type Shape } from '../../../codecs/png.ts';
import type { Send } from './client.ts';
import type { FrameDriver } from './frames.ts';

const NUDGE_MS = 1000;

/** Copies the viewport's picture to its place. On a dense screen it has more pixels than the page. */
async function paste(
  whole: Shape & { bytes: Uint8Array },
  png: Uint8Array,
  [left, top, width, height]: Box,
): Promise<void> {
  const { shape, bands } = decodePng(png);
  const scale = shape.width / width;
  for await (const band of bands) {
    for (let y = Math.max(0, -top); y < Math.min(height, whole.height - top); y++) {
      const row = Math.floor(y * scale);
      if (row < band.top || row >= band.bottom) continue;
      for (let x = Math.max(0, -left); x < Math.min(width, whole.width - left); x++) {
        const from = (row - band.top) * shape.rowBytes + 1 + Math.floor(x * scale) * shape.channels;
        const to = (top + y) * whole.rowBytes + 1 + (left + x) * 3;
        for (let channel = 0; channel < 3; channel++) whole.bytes[to + channel] = band.bytes[from + channel] ?? 0;
      }
    }
  }
}

/** WebKit answers with its next repaint, which on a still page may never come. A moment's faint outline causes one. */
async function captureViewport(send: Send, driver: FrameDriver): Promise<Uint8Array> {
  const taking = send('/screenshot');
  const repaint =
    "document.documentElement.animate({ outline: ['1px solid #0000', '1px solid #00000001'], outlineOffset: ['-1px', '-2px'] }, 100)";
  const nudging = setInterval(() => void driver.run([], repaint).catch(() => {}), NUDGE_MS);
  return Buffer.from(String(await taking.finally(() => clearInterval(nudging))), 'base64');
}

/** WebDriver pictures only the viewport, so a larger part is put together while scrolling. */
export async function stitchedScreenshot(send: Send, driver: FrameDriver, clip: Box | undefined): Promise<Uint8Array> {
  const report = 'return [Math.round(scrollX), Math.round(scrollY), innerWidth, innerHeight]';
  const scrollTo = async (x: number, y: number): Promise<Box> =>
    (await driver.run(
      [],
      `scrollTo({ left: ${x}, top: ${y}, behavior: 'instant' });
      return checkCssProbe.call('nextFrame', '[]').then(function () { ${report} })`,
    )) as Box;
  const start = (await driver.run([], report)) as Box;
  const [left, top, width, height] = (clip?.map(Math.round) as Box | undefined) ?? start;
  const whole = {
    width,
    height,
    channels: 3,
    rowBytes: 1 + width * 3,
    bytes: new Uint8Array((1 + width * 3) * height),
  };
  // From the bottom up, so that the first screen, where fixed elements were measured, is pasted last.
  for (let row = Math.ceil(height / start[3]) - 1; row >= 0; row--) {
    for (let column = Math.ceil(width / start[2]) - 1; column >= 0; column--) {
      const [x, y, ...size] = await scrollTo(left + column * start[2], top + row * start[3]);
      await paste(whole, await captureViewport(send, driver), [x - left, y - top, ...size]);
    }
  }
  await scrollTo(start[0], start[1]);
  return encodePng(whole, [whole.bytes]);
}
