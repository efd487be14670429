import { writeJson } from '../codecs/index.ts';
import { hasMaskedLinks, type PageResult, pageResultSchema } from '../contracts/results/page-result.ts';
import type { RunEvent } from '../contracts/results/run-event.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import type { Store } from '../contracts/store.ts';
import { readStored } from '../store/read-stored.ts';

/** Stores each page result as it arrives. */
export async function storePages(events: AsyncIterable<RunEvent>, store: Store): Promise<void> {
  for await (const event of events) {
    if (event.type !== 'page' || event.resumed || event.result.error?.code === 'cancelled') continue;
    await store.put(runKeys.page(event.page.url), writeJson(event.result));
  }
}

/** A stored result can be reused if it is readable, has no failure, gap or masked link, and still has its files. */
async function reusableResult(store: Store, url: string): Promise<PageResult | undefined> {
  const result = await readStored(store, runKeys.page(url), pageResultSchema).catch(() => undefined);
  if (!result || result.status === 'failed' || result.gaps.length > 0 || hasMaskedLinks(result)) return undefined;
  const { stylesheets: loaded = [], lateStylesheets = [] } = result.judgement ?? {};
  const stylesheets = [...loaded, ...lateStylesheets].map(({ id }) => runKeys.stylesheet(id));
  const edits = Object.keys(result.change?.outcomes ?? {}).map(runKeys.edits);
  const present = await Promise.all(
    [...result.screenshots, ...stylesheets, ...edits].map((key) => store.has(key).catch(() => false)),
  );
  return present.includes(false) ? undefined : result;
}

/** Finds the results that an earlier attempt stored. Listing them once saves a read for each page that has none. */
export async function storedPageFinder(store: Store): Promise<(url: string) => Promise<PageResult | undefined>> {
  const keys = new Set<string>();
  for await (const key of store.list(runKeys.pages)) keys.add(key);
  return async (url) => (keys.size > 0 && keys.has(runKeys.page(url)) ? reusableResult(store, url) : undefined);
}
