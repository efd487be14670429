// Gathers the keyframes, fonts and custom properties that a page's markup and its SVG sprites name.
import { keysInSprite } from '../../../evidence/markup/style-attributes.ts';
import type { GatherContext } from '../context.ts';
import type { FrameDocument } from '../evidence/documents.ts';
import { fetchFile, type FetchedFile, reportReadFailure, textOf } from '../files/files.ts';

const MAX_SPRITES = 500;

/** The pages of a run get the same object for one file. */
const keysBySprite = new WeakMap<FetchedFile, number[]>();

async function gatherSpriteKeys(url: string, context: GatherContext): Promise<number[]> {
  const file = await fetchFile(url, context);
  if ('why' in file) {
    if (file.why !== 'missing') reportReadFailure('SVG sprite', url, file, context);
    return [];
  }
  const keys = keysBySprite.get(file) ?? keysInSprite(textOf(file));
  keysBySprite.set(file, keys);
  return keys;
}

/** Gives the key of each definition that is named. */
export async function gatherMarkupReferences(documents: FrameDocument[], context: GatherContext): Promise<number[]> {
  const [keys, sprites] = [new Set<number>(), new Set<string>()];
  for (const { markup, baseUrl } of documents) {
    const styles = markup.styleReferences();
    for (const key of styles.keys) keys.add(key);
    for (const address of styles.spriteAddresses) {
      const url = URL.parse(address, baseUrl);
      // A browser takes a sprite from the page's own origin only.
      if (url?.protocol.startsWith('http') && url.origin === URL.parse(baseUrl)?.origin) sprites.add(url.href);
    }
  }
  if (sprites.size > MAX_SPRITES) {
    const message = `The page uses more than ${MAX_SPRITES} SVG files. The rest were not read.`;
    context.gaps.push({ code: 'limit-exceeded', message });
  }
  const inSprites = await Promise.all([...sprites].slice(0, MAX_SPRITES).map((url) => gatherSpriteKeys(url, context)));
  return [...new Set([...keys, ...inSprites.flat()])];
}
