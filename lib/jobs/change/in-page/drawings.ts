// Tells which SVG images in data URLs draw the same, since minifiers rewrite their paths.

const SIZE_PX = 512;
/** What one picture at one size would not show. */
const VARIES = /<(animate|set|style|view|foreignObject)|var\(|light-dark\(/i;

const twins = new Map<string, string>();

const hrefOf = (url: string): string => URL.parse(url)?.href ?? url;

function sourceOf(url: string): string {
  const [, type = '', body = ''] = /^([^,]*),(.*)$/s.exec(url) ?? [];
  const bytes = body.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
  return /;base64$/i.test(type) ? atob(bytes) : bytes;
}

interface Drawing {
  url: string;
  /** How it fits into a box. */
  frame: string;
  pixels: Uint32Array;
}

/** Nothing for one that varies or is broken, or that the page's content policy forbids. */
async function drawingOf(url: string): Promise<Drawing[]> {
  try {
    const source = sourceOf(url);
    if (VARIES.test(source)) return [];
    const image = Object.assign(new Image(), { src: url });
    await image.decode();
    const canvas = new OffscreenCanvas(SIZE_PX, SIZE_PX).getContext('2d', { willReadFrequently: true });
    if (!canvas) return [];
    canvas.drawImage(image, 0, 0, SIZE_PX, SIZE_PX);
    const root = /<svg[^>]*>/.exec(source)?.[0].replaceAll('"', "'") ?? '';
    const sizes = root.match(/\s(width|height|viewBox|preserveAspectRatio)='[^']*'/g) ?? [];
    const frame = [...sizes.map((each) => each.trim()).sort(), image.naturalWidth, image.naturalHeight].join();
    return [{ url, frame, pixels: new Uint32Array(canvas.getImageData(0, 0, SIZE_PX, SIZE_PX).data.buffer) }];
  } catch {
    return [];
  }
}

/** Each new image that has the very pixels of an old one, with that one. */
export async function findTwinDrawings(oldUrls: string[], newUrls: string[]): Promise<[string, string][]> {
  const old = (await Promise.all(oldUrls.map(drawingOf))).flat();
  const found: [string, string][] = [];
  for (const newUrl of newUrls) {
    for (const { frame, pixels } of await drawingOf(newUrl)) {
      const twin = old.find((each) => each.frame === frame && each.pixels.every((pixel, at) => pixel === pixels[at]));
      if (twin) found.push([newUrl, twin.url]);
    }
  }
  return found;
}

export function rememberTwinDrawings(pairs: [newUrl: string, oldUrl: string][]): void {
  for (const [newUrl, oldUrl] of pairs) twins.set(hrefOf(newUrl), oldUrl);
}

/** For a computed value. */
export function withOldDrawings(value: string): string {
  if (twins.size === 0) return value;
  return value.replace(/(?<=url\(")data:(?:\\.|[^"\\])*/gs, (escaped) => {
    const href = hrefOf(escaped.replace(/\\(.)/gs, '$1'));
    return hrefOf(twins.get(href) ?? href);
  });
}
