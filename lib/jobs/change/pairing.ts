// Decides which of a page's stylesheets each new file replaces.
import { CheckCssError } from '../../contracts/errors.ts';
import { nameOfSwap, type Swap } from '../../contracts/request/swap.ts';
import { likenessOf, stemOf } from '../../css/hashed-file-names.ts';
import { hasScheme, percentDecoded } from '../../urls/page-url.ts';

const segmentsOf = (path: string): string[] =>
  percentDecoded(path)
    .split(/[\\/]/)
    .filter((name) => !/^\.{0,2}$/.test(name));

/** How well a swap's name fits a URL, or 0 if it does not. Folders in common count most, then the exact name. */
function fitOf({ stylesheet, exact }: Swap, url: URL): number {
  const named = hasScheme(stylesheet) ? URL.parse(stylesheet) : null;
  const [path = '', query] = (named ? named.pathname + named.search : stylesheet).split('?');
  const [own, theirs] = [segmentsOf(path).reverse(), segmentsOf(url.pathname).reverse()];
  const [name = '', theirName = ''] = [own[0], theirs[0]];
  const likeness = likenessOf(name, theirName);
  if (likeness === undefined) return 0;
  if ((named && named.origin !== url.origin) || (query !== undefined && `?${query}` !== url.search)) return 0;
  let sharedCount = 1;
  while (sharedCount < own.length && own[sharedCount] === theirs[sharedCount]) sharedCount++;
  const [isAllOfOwn, isAllOfTheirs] = [sharedCount === own.length, sharedCount === theirs.length];
  if (named || (exact && path.startsWith('/')) ? !isAllOfOwn || !isAllOfTheirs : exact && !isAllOfOwn) return 0;
  // Names that are only hashes say nothing, so their folders must.
  if (name !== theirName && stemOf(name) === '' && !isAllOfOwn && !isAllOfTheirs) return 0;
  return (exact ? 1000 : 0) + sharedCount * 6 + likeness * 2 + (isAllOfOwn && isAllOfTheirs ? 1 : 0);
}

export function ambiguityMessage(files: string[], urls: string[]): string {
  const [file = '', url = ''] = [files[0], urls[0]];
  const doubt =
    files.length > 1
      ? `${files.join(' and ')} could each replace ${url}`
      : `${file} could replace ${urls.join(' or ')}`;
  return `${doubt}. Say which, as in --swap ${URL.parse(url)?.pathname ?? url}=${file}`;
}

/**
 * Gives the index of the swap for each URL that has one. The best fits are paired first, and a tie is an error.
 * `textIds` has a digest of each stylesheet's text, since one file under two URLs is no tie.
 */
export function pairStylesheets(swaps: Swap[], textIds: Map<string, string>): Map<string, number> {
  let fits = [...textIds.keys()]
    .flatMap((url) => swaps.map((swap, index) => ({ url, swap, index, fit: fitOf(swap, new URL(url)) })))
    .filter(({ fit }) => fit > 0)
    .sort((a, b) => b.fit - a.fit);
  const pairs = new Map<string, number>();
  for (let [best] = fits; best; [best] = fits) {
    const { url, swap, index, fit } = best;
    const tied = fits.filter((other) => other.fit === fit);
    const otherSwaps = tied.filter((other) => other.url === url && other.swap.text !== swap.text);
    const otherUrls = tied.filter((other) => other.index === index && textIds.get(other.url) !== textIds.get(url));
    if (otherSwaps.length + otherUrls.length > 0) {
      const files = [best, ...otherSwaps].map((each) => nameOfSwap(each.swap));
      const urls = [best, ...otherUrls].map((each) => each.url.replace(/\?.*/s, '?…'));
      throw new CheckCssError('invalid-request', ambiguityMessage(files, urls));
    }
    for (const other of fits)
      if (other.index === index && textIds.get(other.url) === textIds.get(url)) pairs.set(other.url, index);
    fits = fits.filter((other) => other.index !== index && !pairs.has(other.url));
  }
  return pairs;
}

/** Whether a URL could be paired at all. It spares a page without such a stylesheet all further work. */
export function fitsAnySwap(swaps: Swap[], url: string): boolean {
  return swaps.some((swap) => fitOf(swap, new URL(url)) > 0);
}

/** Whether two paths of stylesheets, or of scripts, end in the same name but for a hash and `.min`. */
export function areNamedAlike(first: string, second: string): boolean {
  const nameOf = (path: string): string => (segmentsOf(path).at(-1) ?? '').replace(/\.[mc]?js$/i, '.css');
  return likenessOf(nameOf(first), nameOf(second)) !== undefined;
}
