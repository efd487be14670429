import type { Sightings } from './blocks.ts';

/** The most pages that any one item may list if all lists together are to fit the budget. Rare items lose nothing. */
function pagesPerItem(pageCounts: readonly number[], budget: number): number {
  const ascending = pageCounts.toSorted((a, b) => a - b);
  let left = budget;
  for (const [index, pageCount] of ascending.entries()) {
    const fairShare = Math.floor(left / (ascending.length - index));
    if (pageCount > fairShare) return Math.max(fairShare, 1);
    left -= pageCount;
  }
  return Infinity;
}

export interface SightingsIndex {
  lists: Sightings[];
  /** Pages must come in order. False if the item's list is full. */
  add(item: number, pageIndex: number, count: number): boolean;
}

/** Notes on which pages each class or selector was seen. */
export function sightingsIndex(items: readonly { pageCount: number }[], budget: number): SightingsIndex {
  const most = pagesPerItem(
    items.map(({ pageCount }) => pageCount),
    budget,
  );
  const lists = items.map((): Sightings => []);
  const lastPages = new Uint32Array(items.length);
  return {
    lists,
    add(item, pageIndex, count) {
      const list = lists[item];
      if (!list || list.length >= 2 * most) return false;
      list.push(pageIndex - (lastPages[item] ?? 0), count);
      lastPages[item] = pageIndex;
      return true;
    },
  };
}
