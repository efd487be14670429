// Follows a page's scripts to the scripts and templates that it has not loaded yet.
import { type Surroundings, type Wanted, wantedBy } from '../../evidence/addresses.ts';
import type { References } from '../../evidence/references.ts';
import type { Reading } from '../../evidence/script.ts';
import type { Resource } from '../../browser/traffic.ts';
import {
  fetchFile,
  hasArrived,
  isHtmlPage,
  nameOfFile,
  HTML_INSTEAD,
  reportReadFailure,
  type ReadFailure,
  withoutFragment,
} from './files.ts';
import type { GatherContext } from './context.ts';
import { readingOfFile } from './script-analysis-cache.ts';

const MAX_LAZY_FILES = 3000;
const MAX_LAZY_LENGTH = 128 * 2 ** 20;
const FETCHES_AT_ONCE = 6;

export interface Referrer {
  url: string;
  baseUrl: string;
  references: References;
}

export interface LazyFile extends Reading {
  url: string;
  kind: Wanted['kind'];
  length: number;
}

async function fetchWanted({ urls, kind, isCertain }: Wanted, context: GatherContext): Promise<LazyFile | undefined> {
  let failure: { url: string; unread: ReadFailure } | undefined;
  for (const url of urls) {
    const file = await fetchFile(url, context);
    if ('body' in file && (kind === 'text' || !isHtmlPage(file))) {
      return { url: file.url, kind, length: file.body.length, ...readingOfFile(kind, file) };
    }
    const unread = 'why' in file ? file : HTML_INSTEAD;
    if (!failure || failure.unread.why === 'missing') failure = { url, unread };
  }
  if (failure && (isCertain || failure.unread.why === 'too-large'))
    reportReadFailure('script', failure.url, failure.unread, context);
  return undefined;
}

function warnOfOpenImports({ url, references }: Referrer, { page }: GatherContext): void {
  for (const start of references.openImports) {
    const message = `${nameOfFile(url)} imports "${start.slice(0, 100)}…", whose address is decided as it runs. Only what the page loaded or names of it was read.`;
    page.warn({ code: 'import-unknown', message });
  }
}

/** The lazy files of one page, so far. A later call of `followReferences` goes on from here. */
export interface LazyFiles {
  files: LazyFile[];
  tried: Set<string>;
}

/** Adds to `lazy` what the referrers lead to. `resources` are the page's own requests that have been read. */
export async function followReferences(
  { files, tried }: LazyFiles,
  loaded: Referrer[],
  resources: Resource[],
  { importMap, fileNames }: Pick<Surroundings, 'importMap' | 'fileNames'>,
  context: GatherContext,
): Promise<void> {
  const requested = resources.filter(
    (resource) => resource.type === 'script' || (resource.type === 'data' && hasArrived(resource)),
  );
  const known = new Set(requested.flatMap(({ url, finalUrl }) => [url, finalUrl]).map(withoutFragment));
  const referrerOf = ({ url, references }: LazyFile): Referrer => ({
    url,
    baseUrl: loaded[0]?.baseUrl ?? url,
    references,
  });
  const referrers = [...loaded, ...files.map(referrerOf)];
  for (const { url } of files) known.add(url);
  let length = files.reduce((sum, file) => sum + file.length, 0);

  for (;;) {
    // A chunk that was just read may ask an earlier script's runtime for more.
    const chunkIds = new Set(referrers.flatMap(({ references }) => [...references.chunkIds]));
    const wanted = [
      ...referrers.flatMap(({ url, baseUrl, references }) =>
        wantedBy(references, url, { baseUrl, importMap, chunkIds, fileNames }),
      ),
      ...importMap
        .filter(([, url]) => !url.endsWith('/'))
        .map(([, url]): Wanted => ({ urls: [url], kind: 'script', isCertain: false })),
    ]
      .sort((a, b) => Number(b.isCertain) - Number(a.isCertain))
      .filter(({ urls }) => !urls.some((url) => known.has(url)) && !tried.has(urls.join()) && tried.add(urls.join()));
    if (wanted.length === 0) break;

    for (let from = 0; from < wanted.length; from += FETCHES_AT_ONCE) {
      if (tried.size > MAX_LAZY_FILES || length > MAX_LAZY_LENGTH) {
        const message = `The page's scripts lead to more than ${MAX_LAZY_FILES} files or ${MAX_LAZY_LENGTH} characters. The rest were not read.`;
        context.gaps.push({ code: 'limit-exceeded', message });
        return;
      }
      const next = wanted.slice(from, from + FETCHES_AT_ONCE);
      for (const file of await Promise.all(next.map((each) => fetchWanted(each, context)))) {
        if (!file || known.has(file.url)) continue;
        known.add(file.url);
        length += file.length;
        files.push(file);
        referrers.push(referrerOf(file));
      }
    }
  }
  for (const referrer of referrers) warnOfOpenImports(referrer, context);
}
