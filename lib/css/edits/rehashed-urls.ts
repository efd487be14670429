// A build names a file after a hash of it, and two sides have two addresses. It is still the same `url()`.
import { differingWords, looksHashed } from '../hashed-names.ts';
import { groupBy } from '../../collections/maps.ts';

/** As Chrome spells it, and as `canonicalValue` does. */
const URL_FUNCTION = /url\( ?"((?:\\.|[^"\\])*)" ?\)/g;
/** `?v=3`, `?dpl=…`, or a value alone, as `?5f3a9c`. */
const CACHE_BUSTER = /(?<=[?&])((v|ver|version|rev|t|hash|dpl)=[^&#]*|[\da-f]{6,})(?=[&#]|$)/g;
const MIN_HASH_LENGTH = 4;
const MAX_CANDIDATES = 200;

export const urlsIn = (value: string): string[] => Array.from(value.matchAll(URL_FUNCTION), ([, url = '']) => url);

export function mapUrls(value: string, change: (url: string) => string): string {
  return value.includes('url(') ? value.replace(URL_FUNCTION, (_, url: string) => `url("${change(url)}")`) : value;
}

/** Gives each `url()` of a side's own files from that side's root, which is an origin and a base path. */
export function withUrlsFromRoot(value: string, baseUrl: string, rootUrl: string): string {
  return mapUrls(value, (written) => {
    const url = /^(#|data:)/.test(written) ? written : (URL.parse(written, baseUrl)?.href ?? written);
    const root = [rootUrl, new URL(rootUrl).origin].find((start) => url.startsWith(`${start}/`));
    return url.slice(root?.length ?? 0).replace(CACHE_BUSTER, '');
  });
}

/** `logo-B7x_2mZa.svg` and `logo-Ck93jd-a.svg`, but not `logo-B7x_2mZa.svg` and `icon-Ck93jd-a.svg`. */
function isRehashedName(first: string, second: string): boolean {
  const parts = [differingWords(first, second), differingWords(second, first)];
  const hasWord = (part: string): boolean => /^[A-Z]?[a-z]{2,}[-_.]|[-_.][a-z]{3,}$/.test(part);
  return (
    first.length === second.length &&
    parts.every((part) => part.length >= MIN_HASH_LENGTH && /^[\w~-]+$/.test(part)) &&
    parts.some((part) => looksHashed(part) && !/^\d+x\d+$/.test(part)) &&
    !parts.every(hasWord)
  );
}

/** A hash may be in a file's name or in a folder's. It can read like a word by chance, so one of two is enough. */
export function isRehashedUrl(first: string, second: string): boolean {
  if (first.startsWith('data:')) return first === second;
  const [own = [], other = []] = [first, second].map((url) => url.split('/'));
  return (
    own.length === other.length && own.every((name, at) => name === other[at] || isRehashedName(name, other[at] ?? ''))
  );
}

/** Whether two values from `withUrlsFromRoot` differ in nothing but the hashes of their files. */
export function differOnlyInUrlHashes(first: string, second: string): boolean {
  const others = urlsIn(second);
  const [own, other] = [first, second].map((value) => mapUrls(value, () => ''));
  return own === other && urlsIn(first).every((url, at) => isRehashedUrl(url, others[at] ?? ''));
}

/** By each URL that only the new side has, the old one that differs from it in a hash alone. */
export function rehashedUrls(before: string[], after: string[]): Map<string, string> {
  const [old, current] = [new Set(before), new Set(after)];
  const goneByLength = groupBy(
    [...old].filter((url) => !current.has(url)),
    (url) => url.length,
  );
  const pairs = new Map<string, string>();
  for (const url of [...current].filter((each) => !old.has(each))) {
    const candidates = goneByLength.get(url.length) ?? [];
    const index = candidates.slice(0, MAX_CANDIDATES).findIndex((gone) => isRehashedUrl(gone, url));
    for (const gone of index < 0 ? [] : candidates.splice(index, 1)) pairs.set(url, gone);
  }
  return pairs;
}

/** Whether a file's name ends in what is plainly a hash of its content, as `index-B7x_2mZa.js` and `2mq-pu4_mzyzw.js` do. */
export const hasHashedName = (name: string): boolean =>
  looksHashed(/(?:^|[._-])([\da-f]{8,}|[\w-]{8}|\d[\da-z_-]{12})\.\w+$/.exec(name)?.[1] ?? '');
