// Puts each distinct stylesheet into the run's store, once.
import { writeJson } from '../codecs/index.ts';
import { runKeys } from '../contracts/run-keys.ts';
import type { Store } from '../contracts/store.ts';
import type { Rule, Stylesheet } from '../contracts/stylesheet.ts';
import { sourceMapAddress, withOriginals } from '../css/source-map.ts';
import { fetchFile, nameOfFile, textOf } from './gather/files.ts';
import type { Judging } from './gather/survey.ts';
import { servedBytes } from './gather/served-bytes.ts';
import type { Sheet } from './gather/stylesheet-file.ts';

/** Only while one is being written: a store may be emptied and used again. */
const writing = new WeakMap<Store, Map<string, Promise<void>>>();

/** A source map is a help and often not deployed, so a missing or broken one is passed over. */
async function mappedRules({ text, baseUrl, sourceMapHeader, analysis }: Sheet, judging: Judging): Promise<Rule[]> {
  const address = sourceMapHeader ?? sourceMapAddress(text);
  const url = address === undefined ? undefined : URL.parse(address, baseUrl)?.href;
  if (!url || (url.startsWith('file:') && !baseUrl.startsWith('file:'))) return analysis.rules;
  const file = await fetchFile(url, judging);
  if ('why' in file) return analysis.rules;
  const mapUrl = nameOfFile(url.startsWith('data:') ? baseUrl : file.url);
  return withOriginals(analysis.rules, textOf(file), mapUrl).catch(() => analysis.rules);
}

async function put(sheet: Sheet, store: Store, judging: Judging): Promise<void> {
  const { id, url, text, served } = sheet;
  if (await store.has(runKeys.stylesheet(id))) return;
  const source = served && (await servedBytes(text, served, judging));
  const stylesheet: Stylesheet = { id, url, text, source, rules: await mappedRules(sheet, judging) };
  await store.put(runKeys.stylesheet(id), writeJson(stylesheet));
}

export async function keepStylesheet(sheet: Sheet, judging: Judging): Promise<void> {
  const { store } = judging;
  if (!store) return;
  const pending = writing.get(store) ?? new Map<string, Promise<void>>();
  writing.set(store, pending);
  const written = pending.get(sheet.id) ?? put(sheet, store, judging).finally(() => pending.delete(sheet.id));
  pending.set(sheet.id, written);
  await written;
}
