// Finds text that no font can draw. A browser does not say so: it draws its placeholder glyph. So a character is
// missing if it measures exactly as a code point does that Unicode has not assigned.
import { allTextNodes, read } from '../dom/trees.ts';

/** Letters past the Latin blocks, and emoji. Icon fonts use private code points, which no installed font would cure. */
const CANDIDATE = /(?![\0-\u024f\p{DI}])[\p{L}\p{Emoji_Presentation}]/gu;
const UNASSIGNED = '\u{4fffd}';
const BLOCK_SIZE = 128;
const SAMPLES_PER_BLOCK = 2;
const MAX_SAMPLES = 400;
const MAX_CANDIDATES = 200_000;

function shownFontOf({ parentElement, parentNode }: Text): string | undefined {
  const element = parentElement ?? (parentNode as ShadowRoot).host;
  if (!read(Element, element, 'checkVisibility').call(element, { visibilityProperty: true })) return undefined;
  const { fontStyle, fontWeight, fontFamily } = getComputedStyle(element);
  return `${fontStyle} ${fontWeight} 100px ${fontFamily}`;
}

/** A font mostly has a whole block of Unicode or none of it, so a few characters of each block stand for it. */
function sampleCharacters(): [character: string, font: string][] {
  const samples: [string, string][] = [];
  const sampledByBlock = new Map<number, string[]>();
  let candidateCount = 0;
  for (const node of allTextNodes()) {
    for (const [character] of node.data.matchAll(CANDIDATE)) {
      if (++candidateCount > MAX_CANDIDATES || samples.length === MAX_SAMPLES) return samples;
      const block = Math.floor((character.codePointAt(0) ?? 0) / BLOCK_SIZE);
      const sampled = sampledByBlock.get(block) ?? [];
      if (sampled.length === SAMPLES_PER_BLOCK || sampled.includes(character)) continue;
      const font = shownFontOf(node);
      if (!font) break;
      sampledByBlock.set(block, [...sampled, character]);
      samples.push([character, font]);
    }
  }
  return samples;
}

function shapeOf(context: OffscreenCanvasRenderingContext2D, character: string): string {
  const box = context.measureText(character);
  const { actualBoundingBoxLeft, actualBoundingBoxRight, actualBoundingBoxAscent, actualBoundingBoxDescent } = box;
  return [
    box.width,
    actualBoundingBoxLeft,
    actualBoundingBoxRight,
    actualBoundingBoxAscent,
    actualBoundingBoxDescent,
  ].join();
}

/** A sample of the visible characters that neither the page's fonts nor the machine's can draw. */
export function missingGlyphs(): string[] {
  const samples = sampleCharacters();
  const context = samples.length > 0 && new OffscreenCanvas(1, 1).getContext('2d');
  if (!context) return [];
  return samples.flatMap(([character, font]) => {
    context.font = font;
    return shapeOf(context, character) === shapeOf(context, UNASSIGNED) ? [character] : [];
  });
}
