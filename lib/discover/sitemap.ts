import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import { CheckCssError, messageOf, systemCodeOf } from '../contracts/errors.ts';
import { quoted } from '../contracts/input-problems.ts';
import type { Notice } from '../contracts/results/notice.ts';
import { isWebUrl, pageUrl, parseWebUrl } from '../urls/page-url.ts';
import { readUserFile } from './read-file.ts';
import type { RobotsOf } from './robots.ts';
import type { SiteFetch } from './site-fetch.ts';
import { sitemapEntries } from './sitemap-text.ts';
import { MAX_URL_LENGTH } from './target.ts';

const MAX_MEGABYTES = 50;
/**
 * @limit finding Sitemap: {MAX_BYTES} unpacked, and {MAX_FILES} files behind indexes {MAX_INDEX_DEPTH} deep, then
 * `sitemap-unreadable`.
 */
const MAX_BYTES = MAX_MEGABYTES * 2 ** 20;
const MAX_FILES = 50_000;
const MAX_INDEX_DEPTH = 10;
const MAX_NAMED_FAULTS = 20;
const USUAL_PATHS = ['/sitemap.xml', '/sitemap_index.xml', '/sitemap-index.xml'];
const TOO_LARGE = `is over the protocol's limit of ${MAX_MEGABYTES} MB unpacked. Split it with a sitemap index`;

export interface SitemapReader {
  fetch: SiteFetch;
  robotsOf: RobotsOf;
  /** Told of each part that could not be read. */
  onGap(gap: Notice): void;
  onWarning(warning: Notice): void;
  /** Told of each URL in a local file, which the user vouches for as for a list. */
  onNamed(url: URL): void;
}

/** The pages of a sitemap, a file or a site's root. Each part of an index is fetched when its turn comes. */
export async function* sitemapPages(source: URL | string, reader: SitemapReader): AsyncGenerator<string> {
  const start = typeof source === 'string' ? pathToFileURL(path.resolve(source)) : new URL(pageUrl(source));
  const visited = new Set<string>();
  const faults: string[] = [];
  let faultCount = 0;
  let pageCount = 0;
  // A refusal by the guard has another cure than a broken sitemap, so it keeps its code.
  let code: 'sitemap-unreadable' | 'host-not-allowed' = 'sitemap-unreadable';

  function fault(message: string): void {
    if (++faultCount > MAX_NAMED_FAULTS) return;
    faults.push(message);
    reader.onGap({ code: 'sitemap-unreadable', message });
  }

  async function* read(sitemap: URL, depth: number): AsyncGenerator<string> {
    if (visited.has(sitemap.href)) return;
    const faultHere = (text: string): void => fault(`The sitemap ${labelOf(sitemap)} ${text}.`);
    if (depth > MAX_INDEX_DEPTH) return faultHere(`lies more than ${MAX_INDEX_DEPTH} indexes deep`);
    // The index itself is not one of them.
    if (visited.size > MAX_FILES) return faultHere(`is past the limit of ${MAX_FILES} sitemaps`);
    visited.add(sitemap.href);
    const loaded = await load(sitemap, reader.fetch).catch((thrown: unknown) => {
      if (thrown instanceof CheckCssError && thrown.code === 'cancelled') throw thrown;
      if (isRefusal(thrown)) code = 'host-not-allowed';
      return isTooLarge(thrown)
        ? faultHere(TOO_LARGE)
        : faultHere(`cannot be read: ${messageOf(thrown).replace(/\.$/, '')}`);
    });
    if (!loaded) return;

    const unusable: string[] = [];
    for (const { kind, text } of sitemapEntries(loaded.bytes)) {
      if (kind === 'fault') {
        faultHere(text);
        continue;
      }
      const url = entryUrl(text, kind, loaded.url);
      if (url && isWebUrl(url) && !isWebUrl(sitemap)) reader.onNamed(url);
      if (!url) unusable.push(text);
      else if (kind === 'sitemap') yield* read(new URL(pageUrl(url)), depth + 1);
      else {
        pageCount++;
        if (isWebUrl(start) && url.origin !== start.origin) reader.onWarning(otherOriginWarning(start, url));
        yield pageUrl(url);
      }
    }
    const others = unusable.length > 1 ? `, and ${unusable.length - 1} more like it` : '';
    if (unusable[0]) faultHere(`has an entry that is no http or https URL: ${quoted(unusable[0])}${others}`);
  }

  const isRoot = isWebUrl(start) && start.pathname === '/' && !start.search;
  for (const sitemap of isRoot ? await findSitemaps(start, reader) : [start]) yield* read(sitemap, 0);
  if (pageCount === 0) {
    const read = [...visited].slice(0, 3).map((href) => labelOf(new URL(href)));
    throw new CheckCssError(code, faults.join('\n') || `The sitemap ${read.join(', ')} lists no pages.`);
  }
}

/** A development server often hands out the sitemap of the live site. */
function otherOriginWarning(sitemap: URL, { origin }: URL): Notice {
  const cure = `To audit only ${sitemap.origin}, pass --include ${sitemap.origin}/ or use --crawl.`;
  const message = `The sitemap of ${sitemap.origin} lists pages of another origin, ${origin}. ${cure}`;
  return { code: 'sitemap-other-origin', message };
}

const isRefusal = (thrown: unknown): boolean => thrown instanceof CheckCssError && thrown.code === 'host-not-allowed';

async function findSitemaps(root: URL, { fetch, robotsOf }: SitemapReader): Promise<URL[]> {
  const { sitemaps, failure } = await robotsOf(root.origin);
  const listed = sitemaps.flatMap((text) => entryUrl(text, 'sitemap', root) ?? []);
  if (listed.length > 0) return listed.map((url) => new URL(pageUrl(url)));
  for (const usual of USUAL_PATHS.map((usualPath) => new URL(usualPath, root))) {
    const isSitemap = await load(usual, fetch).then(
      ({ bytes }) => sitemapEntries(bytes).next().value?.kind !== 'fault',
      (thrown: unknown) => (isRefusal(thrown) ? Promise.reject(thrown) : isTooLarge(thrown)),
    );
    if (isSitemap) return [usual];
  }
  const reason = failure ?? 'Its robots.txt names none.';
  const message = `Found no sitemap for ${root.href}. ${reason} Nor is there one at ${USUAL_PATHS.join(', ')}. Name the sitemap, or use --crawl.`;
  throw new CheckCssError('sitemap-unreadable', message);
}

/** The unpacked bytes of a sitemap, and the URL that its relative entries start from. */
async function load(sitemap: URL, fetch: SiteFetch): Promise<{ url: URL; bytes: Uint8Array }> {
  if (!isWebUrl(sitemap)) {
    const limits = { what: 'file', code: 'sitemap-unreadable', maxMegabytes: MAX_MEGABYTES } as const;
    return { url: sitemap, bytes: await unpacked(await readUserFile(fileURLToPath(sitemap), limits)) };
  }
  const { ok, status, url, body } = await fetch(sitemap.href, MAX_BYTES);
  if (!ok) throw new CheckCssError('http-error', `the server answered ${status}`);
  return { url: new URL(url), bytes: await unpacked(body) };
}

async function unpacked(bytes: Uint8Array): Promise<Uint8Array> {
  const isGzip = bytes[0] === 0x1f && bytes[1] === 0x8b;
  return isGzip ? promisify(zlib.gunzip)(bytes, { maxOutputLength: MAX_BYTES }) : bytes;
}

function isTooLarge(thrown: unknown): boolean {
  return ['too-large', 'ERR_BUFFER_TOO_LARGE'].includes(systemCodeOf(thrown) ?? '');
}

/** Only a local index can name local files, and only as further sitemaps. */
function entryUrl(text: string, kind: 'page' | 'sitemap', base: URL): URL | undefined {
  if (text.length > MAX_URL_LENGTH) return undefined;
  const isRelative = /^\.{0,2}\/|^[\w/-]+\.(xml|txt|html?)(\.gz)?$/i.test(text);
  const url = isRelative ? URL.parse(text, base.href) : parseWebUrl(text);
  return url && (isWebUrl(url) || (kind === 'sitemap' && !isWebUrl(base) && !url.host)) ? url : undefined;
}

function labelOf(sitemap: URL): string {
  return isWebUrl(sitemap) ? sitemap.href : fileURLToPath(sitemap);
}
