// Gathers the keyframes, fonts and custom properties that a page's markup and its SVG sprites name.
import { keysInSprite } from '../../../evidence/markup/style-attributes.ts';
import type { Artifact } from '../../../cache/run-cache.ts';
import { type GatherContext, offTheClock } from '../context.ts';
import type { FrameDocument } from '../evidence/documents.ts';
import { fetchFile, readFailureNotices, textOf } from '../files/files.ts';
import { type Gathered, gathering, type Notes } from '../gathered.ts';

/** @limit css SVG sprites of a page: {MAX_SPRITES}, then `limit-exceeded`. */
const MAX_SPRITES = 500;

const SPRITE_KEYS: Artifact<number[]> = { name: 'sprite-keys' };

async function gatherSpriteKeys(url: string, context: GatherContext, notes: Notes): Promise<number[]> {
  const file = await fetchFile(url, context);
  if ('why' in file) {
    if (file.why !== 'missing') notes.add(readFailureNotices('SVG sprite', url, file, context.page));
    return [];
  }
  return offTheClock(context, () => context.cache.derive(SPRITE_KEYS, file, () => keysInSprite(textOf(file))));
}

/** Gives the key of each definition that is named. */
export function gatherMarkupReferences(
  documents: FrameDocument[],
  context: GatherContext,
): Promise<Gathered<number[]>> {
  return gathering(async (notes) => {
    const [keys, sprites] = [new Set<number>(), new Set<string>()];
    for (const { markup, baseUrl } of documents) {
      const styles = await offTheClock(context, () => markup.styleReferences());
      for (const key of styles.keys) keys.add(key);
      for (const address of styles.spriteAddresses) {
        const url = URL.parse(address, baseUrl);
        // A browser takes a sprite from the page's own origin only.
        if (url?.protocol.startsWith('http') && url.origin === URL.parse(baseUrl)?.origin) sprites.add(url.href);
      }
    }
    if (sprites.size > MAX_SPRITES) {
      const message = `The page uses more than ${MAX_SPRITES} SVG files. The rest were not read.`;
      notes.gap({ code: 'limit-exceeded', message });
    }
    const inSprites = await Promise.all(
      [...sprites].slice(0, MAX_SPRITES).map((url) => gatherSpriteKeys(url, context, notes)),
    );
    return [...new Set([...keys, ...inSprites.flat()])];
  });
}
