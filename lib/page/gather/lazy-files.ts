// Follows a page's scripts to the scripts and templates that it has not loaded yet.
import { type Surroundings, type Wanted, wantedBy } from '../../evidence/addresses/wanted.ts';
import type { References } from '../../evidence/addresses/references.ts';
import type { TextAnalysis } from '../../evidence/analyze.ts';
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
import { fetchBatches } from './fetch-batches.ts';
import { analysisOfFile } from './script-analysis-cache.ts';

const MAX_LAZY_FILES = 3000;
const MAX_LAZY_LENGTH = 128 * 2 ** 20;

export interface Referrer {
  url: string;
  baseUrl: string;
  references: References;
  /** The line of `url` on which an inline script starts. */
  firstLine?: number;
}

export interface LazyFile extends TextAnalysis {
  url: string;
  kind: Wanted['kind'];
  length: number;
}

async function fetchWanted({ urls, kind, isCertain }: Wanted, context: GatherContext): Promise<LazyFile | undefined> {
  let failure: { url: string; unread: ReadFailure } | undefined;
  for (const url of urls) {
    const file = await fetchFile(url, context);
    if ('body' in file && (kind === 'text' || !isHtmlPage(file))) {
      return {
        url: file.url,
        kind,
        length: file.body.length,
        ...(await analysisOfFile(kind === 'script' ? kind : 'text', file, context)),
      };
    }
    const unread = 'why' in file ? file : HTML_INSTEAD;
    if (!failure || failure.unread.why === 'missing') failure = { url, unread };
  }
  if (failure && (isCertain || failure.unread.why === 'too-large'))
    reportReadFailure('script', failure.url, failure.unread, context);
  return undefined;
}

function warnOfUnknownAddress({ url, references, firstLine = 1 }: Referrer, { page }: GatherContext): void {
  if (!references.unknownAddress) return;
  const { line, start } = references.unknownAddress;
  const what = start === '' ? 'a script' : `"${nameOfFile(start).slice(0, 100)}…"`;
  const message = `${nameOfFile(url)}:${firstLine + line - 1} loads ${what}, whose address is decided as it runs. Only what the page loaded or names of it was read.`;
  page.warn({ code: 'import-unknown', message });
}

/** The lazy files of one page, so far. A later call of `followReferences` goes on from here. */
export interface LazyFiles {
  files: LazyFile[];
  tried: Set<string>;
  /** Where a stylesheet that the page could load may be. These are not fetched. */
  stylesheetUrls: Set<string>;
}

/** Adds to `lazy` what the referrers lead to. `resources` are the page's own requests that have been read. */
export async function followReferences(
  { files, tried, stylesheetUrls }: LazyFiles,
  loaded: Referrer[],
  resources: Resource[],
  { importMap, markup }: Pick<Surroundings, 'importMap' | 'markup'>,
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
    const chunkIds = new Set(referrers.flatMap(({ references }) => references.chunkIds ?? []));
    const named = [
      ...referrers.flatMap(({ url, baseUrl, references }) =>
        wantedBy(references, url, { baseUrl, importMap, chunkIds, markup }),
      ),
      ...importMap
        .filter(([, url]) => !url.endsWith('/'))
        .map(([, url]): Wanted => ({ urls: [url], kind: 'script', isCertain: false })),
    ];
    for (const url of named.flatMap(({ kind, urls }) => (kind === 'stylesheet' ? urls : []))) stylesheetUrls.add(url);
    const wanted = named
      .filter(({ kind }) => kind !== 'stylesheet')
      .sort((a, b) => Number(b.isCertain) - Number(a.isCertain))
      .filter(({ urls }) => !urls.some((url) => known.has(url)) && !tried.has(urls.join()) && tried.add(urls.join()));
    if (wanted.length === 0) break;

    for (const batch of fetchBatches(wanted)) {
      if (tried.size > MAX_LAZY_FILES || length > MAX_LAZY_LENGTH) {
        const message = `The page's scripts lead to more than ${MAX_LAZY_FILES} files or ${MAX_LAZY_LENGTH} characters. The rest were not read.`;
        context.gaps.push({ code: 'limit-exceeded', message });
        return;
      }
      for (const file of await Promise.all(batch.map((each) => fetchWanted(each, context)))) {
        if (!file || known.has(file.url)) continue;
        known.add(file.url);
        length += file.length;
        files.push(file);
        referrers.push(referrerOf(file));
      }
    }
  }
  for (const referrer of referrers) warnOfUnknownAddress(referrer, context);
}
