import { writeJson } from '../codecs/index.ts';
import { hasMaskedLinks, type PageResult } from '../contracts/results/page-result.ts';
import type { RunEvent } from '../contracts/results/run-event.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import type { Store } from '../contracts/store.ts';
import { readResumablePage } from '../store/read-stored.ts';
import type { Job, Question } from '../jobs/job.ts';

/** Where a page's result is stored: its first, or its answer to a follow-up. */
export function resultKey(url: string, question?: Question): string {
  return question ? runKeys.followUp(url, writeJson(question)) : runKeys.page(url);
}

export async function storeResult(store: Store, key: string, result: PageResult): Promise<void> {
  if (result.error?.code !== 'cancelled') await store.put(key, writeJson(result));
}

/** Stores each page result as it arrives. */
export async function storePages(events: AsyncIterable<RunEvent>, store: Store): Promise<void> {
  for await (const event of events) {
    if (event.type === 'page' && !event.resumed) await storeResult(store, resultKey(event.page.url), event.result);
  }
}

/** A stored result can be reused if it is readable, has no failure, gap or masked link, and still has its files. */
async function reusableResult(store: Store, key: string, job: Job): Promise<PageResult | undefined> {
  const result = await readResumablePage(store, key);
  if (!result || result.status === 'failed' || result.gaps.length > 0 || hasMaskedLinks(result)) return undefined;
  const files = [...result.screenshots, ...job.filesOf(result)];
  const present = await Promise.all(files.map((file) => store.has(file).catch(() => false)));
  return present.includes(false) ? undefined : result;
}

export type ResultFinder = (key: string) => Promise<PageResult | undefined>;

/** Finds the results that an earlier attempt stored. Listing them once saves a read for each page that has none. */
export async function storedResultFinder(store: Store, job: Job): Promise<ResultFinder> {
  const keys = new Set<string>();
  for (const folder of [runKeys.pages, runKeys.followUps]) for await (const key of store.list(folder)) keys.add(key);
  return async (key) => (keys.has(key) ? reusableResult(store, key, job) : undefined);
}
