// Follows a page's scripts to the scripts and templates that it has not loaded yet.
import { deservesCredentials, type Surroundings, type Wanted, wantedBy } from '../../../evidence/addresses/wanted.ts';
import { GuessLines } from '../../../evidence/addresses/guess-lines.ts';
import { heldBackBy } from '../../../evidence/addresses/held-back.ts';
import type { References } from '../../../evidence/addresses/references.ts';
import type { TextAnalysis } from '../../../evidence/analyze.ts';
import { isActingUrl } from '../../../urls/acting-url.ts';
import type { Resource } from '../../../browser/traffic.ts';
import {
  fetchFile,
  type FetchedFile,
  hasArrived,
  isHtmlPage,
  nameOfFile,
  HTML_INSTEAD,
  readFailureNotices,
  type ReadFailure,
  textOf,
  withoutFragment,
} from '../files/files.ts';
import type { GatherContext } from '../context.ts';
import { FETCHES_AT_ONCE } from '../files/fetch-batches.ts';
import { type Gathered, gathering, type Notes } from '../gathered.ts';
import { analysisOfFile } from './script-analysis-cache.ts';

/**
 * @limit evidence Lazy files of a page: {MAX_LAZY_FILES}, with {MAX_LAZY_LENGTH} characters in all, then
 * `limit-exceeded`.
 */
const MAX_LAZY_FILES = 3000;
const MAX_LAZY_LENGTH = 128 * 2 ** 20;

const ACTS: ReadFailure = { why: 'refused', detail: 'Its address says that it changes something.' };
const HELD_BACK = 'The page asks for it only after a confirmation, or with another method than GET.';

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
  script?: FetchedFile;
}

/** The lazy files of one page, so far. A later call of `followReferences` goes on from here. */
export class LazyFiles {
  readonly files: LazyFile[] = [];
  /** The scripts and templates that the page may load, and that were not ours to read. */
  readonly outOfReach = new Set<string>();
  /** Where a stylesheet that the page could load may be. These are not fetched. */
  readonly stylesheets = new Map<string, Wanted>();
  readonly considered = new Set<string>();
  readonly lines = new GuessLines();
  triedCount = 0;
  /** Whether a script puts other pages into this one. */
  takesInPages = false;
}

function leaveUnread({ path, urls, basis }: Wanted, reason: string, lazy: LazyFiles, notes: Notes): void {
  if (basis === 'mentioned') return;
  const name = nameOfFile(urls[0] ?? path);
  // Data is as out of sight as any other answer of the server's.
  const isData = name.endsWith('.json');
  if (!isData) lazy.outOfReach.add(name);
  const outcome = isData ? '' : ' It may add any name, unless you set it aside with --ignore-evidence.';
  notes.warn({ code: 'request-withheld', message: `${name} was not read. ${reason}${outcome}` });
}

/** A page that itself loads the script that names it is one of the app's routes, or its answer to any address. */
function isRoute({ basis, namedBy }: Wanted, file: FetchedFile): boolean {
  const script = /[^/]+\.m?js$/.exec(nameOfFile(namedBy))?.[0];
  return basis !== 'loaded' && script !== undefined && isHtmlPage(file) && textOf(file).includes(script);
}

async function fetchWanted(
  wanted: Wanted,
  lazy: LazyFiles,
  context: GatherContext,
  notes: Notes,
): Promise<LazyFile | undefined> {
  const { kind, isCertain } = wanted;
  const isAnonymous = !deservesCredentials(wanted);
  let failure: { url: string; unread: ReadFailure } | undefined;
  for (const url of lazy.lines.urlsToTry(wanted)) {
    const file = isActingUrl(new URL(url)) ? ACTS : await fetchFile(url, { ...context, isAnonymous });
    if ('body' in file && (kind === 'text' || !isHtmlPage(file))) {
      if (!lazy.takesInPages && isRoute(wanted, file)) lazy.lines.noteMissing(wanted, url);
      else lazy.lines.noteFound(wanted, url);
      const analysis = await notes.take(analysisOfFile(kind === 'script' ? kind : 'text', file, context));
      return {
        url: file.url,
        kind,
        length: file.body.length,
        script: kind === 'script' ? file : undefined,
        ...analysis,
      };
    }
    const unread = 'why' in file ? file : HTML_INSTEAD;
    if (unread.why === 'missing' || (unread.why === 'refused' && unread !== ACTS)) lazy.lines.noteMissing(wanted, url);
    if (!failure || failure.unread.why === 'missing') failure = { url, unread };
  }
  if (failure?.unread.why === 'refused')
    leaveUnread({ ...wanted, urls: [failure.url] }, failure.unread.detail, lazy, notes);
  else if (failure && (isCertain || failure.unread.why === 'too-large'))
    notes.add(readFailureNotices('script', failure.url, failure.unread, context.page));
  return undefined;
}

function warnOfUnknownAddress({ url, references, firstLine = 1 }: Referrer, notes: Notes): void {
  if (!references.unknownAddress) return;
  const { line, start } = references.unknownAddress;
  const what = start === '' ? 'a script' : `"${nameOfFile(start).slice(0, 100)}…"`;
  const message = `${nameOfFile(url)}:${firstLine + line - 1} loads ${what}, whose address is decided as it runs. Only what the page loaded or names of it was read.`;
  notes.warn({ code: 'import-unknown', message });
}

function mappedModule([specifier, url]: [string, string]): Wanted[] {
  if (url.endsWith('/')) return [];
  return [{ path: specifier, urls: [url], kind: 'script', isCertain: false, basis: 'loaded', namedBy: '', family: '' }];
}

/** Takes from the end of `waiting` the next files to fetch at once. Guesses wait for the one before them. */
function takeBatch(waiting: Wanted[], lines: GuessLines, isToFetch: (wanted: Wanted) => boolean): Wanted[] {
  const batch: Wanted[] = [];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    if (!isToFetch(next) || lines.urlsToTry(next).length === 0) continue;
    batch.push(next);
    if (batch.length === FETCHES_AT_ONCE || (waiting.at(-1)?.family === next.family && lines.isOnTrial(next))) break;
  }
  return batch;
}

/** Adds to `lazy` what the referrers lead to, and gives all its files. `resources` are the page's own requests that have been read. */
export function followReferences(
  lazy: LazyFiles,
  loaded: Referrer[],
  resources: Resource[],
  { importMap, markup }: Pick<Surroundings, 'importMap' | 'markup'>,
  context: GatherContext,
): Promise<Gathered<LazyFile[]>> {
  return gathering(async (notes) => {
    const { files, considered, lines, stylesheets } = lazy;
    const requested = resources.filter(
      (resource) => resource.type === 'script' || (resource.type === 'data' && hasArrived(resource)),
    );
    const known = new Set(requested.flatMap(({ url, finalUrl }) => [url, finalUrl]).map(withoutFragment));
    const arrived = new Set(resources.filter(hasArrived).map(({ url }) => url));
    const isCompiledOnRequest = requested.some(({ url }) => nameOfFile(url).endsWith('/@vite/client'));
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
          wantedBy(references, url, { baseUrl, importMap, chunkIds, markup, isCompiledOnRequest }),
        ),
        ...importMap.flatMap(mappedModule),
      ].sort((a, b) => Number(b.basis === 'loaded') - Number(a.basis === 'loaded'));
      const isNew = ({ urls, basis }: Wanted): boolean =>
        !considered.has(basis + urls.join()) && !!considered.add(basis + urls.join());
      const fresh = named.filter(isNew);
      if (fresh.length === 0) break;
      const isHeldBack = heldBackBy(referrers.map(({ references }) => references));
      // What the page has loaded shows where the rest of a family is.
      for (const each of fresh) for (const url of each.urls) if (arrived.has(url)) lines.noteFound(each, url);
      for (const each of fresh.filter((wanted) => wanted.kind === 'stylesheet' && !isHeldBack(wanted))) {
        for (const url of each.urls.filter((address) => !isActingUrl(new URL(address))))
          if (!stylesheets.has(url) || deservesCredentials(each)) stylesheets.set(url, each);
      }

      const waiting = fresh.filter(({ kind }) => kind !== 'stylesheet').reverse();
      while (waiting.length > 0) {
        const batch = takeBatch(waiting, lines, (next) => {
          if (next.urls.some((url) => known.has(url))) return false;
          if (!isHeldBack(next)) return true;
          leaveUnread(next, HELD_BACK, lazy, notes);
          return false;
        });
        lazy.triedCount += batch.length;
        if (lazy.triedCount > MAX_LAZY_FILES || (batch.length > 0 && length > MAX_LAZY_LENGTH)) {
          const message = `The page's scripts lead to more than ${MAX_LAZY_FILES} files or ${MAX_LAZY_LENGTH} characters. The rest were not read.`;
          notes.gap({ code: 'limit-exceeded', message });
          return files;
        }
        for (const file of await Promise.all(batch.map((each) => fetchWanted(each, lazy, context, notes)))) {
          if (!file || known.has(file.url)) continue;
          known.add(file.url);
          length += file.length;
          files.push(file);
          referrers.push(referrerOf(file));
        }
      }
    }
    for (const referrer of referrers) warnOfUnknownAddress(referrer, notes);
    return files;
  });
}
