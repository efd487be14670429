// Replaces a page's stylesheets with the request's swaps, and remembers the pairs.
import type { StoredChange } from '../../contracts/results/change.ts';
import { nameOfSwap, type Swap } from '../../contracts/request/swap.ts';
import { withoutMapComments } from '../../css/source-map.ts';
import { nameOfFile } from '../../page/gather/files/files.ts';
import type { StylesheetText } from '../../page/cascades/page-stylesheets.ts';
import { fitsAnySwap, pairStylesheets } from './pairing.ts';
import { asUtf8, type Replacer } from './swap-in.ts';

type Pair = StoredChange['pairs'][number];

export interface SwapReplacer extends Replacer {
  /** By the stylesheet's URL, those that were replaced. */
  applied: Map<string, Pair>;
  /** The stylesheets that were paired, and that no `<link>` or `@import` in force then asked for. */
  unapplied(): string[];
}

export function swapReplacer(swaps: Swap[]): SwapReplacer {
  const applied = new Map<string, Pair>();
  const paired = new Map<string, Pair>();
  let loadedUrls = new Set<string>();

  function select(stylesheets: Map<string, StylesheetText>): StylesheetText[] {
    // A name that the user knows may be the one before a redirect, or the one after it.
    const named = new Map([...stylesheets].map(([url, sheet]) => [fitsAnySwap(swaps, url) ? url : sheet.url, sheet]));
    const pairs = pairStylesheets(swaps, new Map([...named].map(([url, { textId }]) => [url, textId])));
    loadedUrls = new Set([...stylesheets.values()].map(({ url }) => url));
    return [...pairs].map(([url, swap]) => {
      const sheet = named.get(url) as StylesheetText;
      paired.set(sheet.url, { swap, url: nameOfFile(url), textId: sheet.textId });
      return sheet;
    });
  }

  /** A file that only the new CSS imports may be one of the new build's. */
  function pairOfImport(url: string): Pair | undefined {
    const swap = loadedUrls.has(url) ? undefined : pairStylesheets(swaps, new Map([[url, '']])).get(url);
    return swap === undefined ? undefined : { swap, url: nameOfFile(url), textId: '' };
  }

  return {
    applied,
    select,
    unapplied: () => [...paired].flatMap(([url, pair]) => (applied.has(url) ? [] : [pair.url])),
    async replace({ url }) {
      const pair = paired.get(url) ?? pairOfImport(url);
      const swap = pair && swaps[pair.swap];
      if (!swap) return undefined;
      applied.set(url, pair);
      // The map that we put into compiled CSS is larger than its rules, and of no use to the page.
      const text = swap.compiler ? withoutMapComments(swap.text) : swap.text;
      return { bytes: asUtf8(text), name: nameOfSwap(swap) };
    },
  };
}
