// Puts each distinct stylesheet into the run's store, once.
import { writeJson } from '../../../codecs/index.ts';
import { runKeys } from '../../../contracts/results/run-keys.ts';
import type { Store } from '../../../contracts/store.ts';
import type { Stylesheet } from '../../../contracts/results/stylesheet.ts';
import type { GatherContext } from '../context.ts';
import type { LoadedStylesheet } from './load-stylesheet.ts';
import { servedBytes } from '../files/served-bytes.ts';
import { gatherMappedRules } from './source-map.ts';
import { maskStylesheet } from '../../mask-secrets.ts';
import type { Artifact } from '../../../cache/run-cache.ts';

/** The writes that are under way, by id. Finished ones are forgotten, since a store may be emptied and used again. */
const WRITES: Artifact<Map<string, Promise<void>>> = { name: 'stylesheet-writes' };

/** Only the page that stores a stylesheet fetches its source map and its bytes. */
async function storeIfNew(sheet: LoadedStylesheet, store: Store, context: GatherContext): Promise<void> {
  const { id, url, text, served, devServerFile } = sheet;
  if (await store.has(runKeys.stylesheet(id))) return;
  const source = served && (await servedBytes(text, served, context));
  const stylesheet: Stylesheet = {
    id,
    url,
    text,
    source,
    devServerFile,
    references: sheet.analysis.references,
    ...(await gatherMappedRules(sheet, context)),
  };
  await store.put(runKeys.stylesheet(id), writeJson(maskStylesheet(stylesheet, context.mask)));
}

export async function storeStylesheets(
  sheets: LoadedStylesheet[],
  store: Store,
  context: GatherContext,
): Promise<void> {
  const writes = context.cache.derive(WRITES, store, () => new Map());
  await Promise.all(
    sheets.map((sheet) => {
      const write = writes.get(sheet.id) ?? storeIfNew(sheet, store, context).finally(() => writes.delete(sheet.id));
      writes.set(sheet.id, write);
      return write;
    }),
  );
}
