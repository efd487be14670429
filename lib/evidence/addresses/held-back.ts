// Decides which of the files that a page names are behind a confirmation or another method than GET.
import { percentDecoded } from '../../urls/page-url.ts';
import { type References, UNKNOWN_PART } from './references.ts';
import type { Wanted } from './wanted.ts';

const escaped = (text: string): string => text.replace(/[^\w/]/g, '\\$&');

/** A path may be resolved against several bases, so its end decides: `./a/\0.json?x` fits `/shop/a/7.json`. */
function endPatternOf(path: string): string | undefined {
  const end = percentDecoded(path).replace(/^(https?:)?\/\/[^/]*|^[./]*\/|[?#].*/gs, '');
  const pieces = end.split(UNKNOWN_PART);
  // Of `\0.json`, nothing is known.
  if (!/[^/.]/.test(pieces.join('').replace(/\.\w+$/, ''))) return undefined;
  const start = /^[\0/]/.test(end) ? '' : '/';
  return start + pieces.filter(Boolean).map(escaped).join('[^/]*');
}

/** Gives a test of whether a file is held back. `all` are the references of the whole page. */
export function heldBackBy(all: References[]): (wanted: Wanted) => boolean {
  const attributes = new Set(all.flatMap(({ heldAttributes = [] }) => heldAttributes));
  const inAttributes = all
    .flatMap(({ attributePaths = [] }) => attributePaths.map((entry) => entry.split(' ')))
    .flatMap(([key = '', path = '']) => (attributes.has(key) ? [path] : []));
  const paths = new Set([...all.flatMap(({ heldPaths = [] }) => heldPaths), ...inAttributes]);
  const ends = [...paths].flatMap((path) => endPatternOf(path) ?? []).map((end) => new RegExp(`${end}$`));
  const fits = (url: string): boolean => ends.some((end) => end.test(percentDecoded(new URL(url).pathname)));
  return ({ path, urls, basis }) => basis !== 'loaded' && (paths.has(path) || urls.some(fits));
}
