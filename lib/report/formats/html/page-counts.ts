import type { PackedPageCounts } from './blocks.ts';

/**
 * The most pages that one item may list, so that all lists together fit the budget. Rare items lose nothing.
 * For items on 1, 2, 50 and 90 pages and a budget of 23, the first two take 3, and the others get 10 each.
 */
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

interface PageCountIndex {
  lists: PackedPageCounts[];
  /** Pages must come in order. False if the item's list is full. */
  add(item: number, pageIndex: number, count: number): boolean;
}

/** Notes on which pages each class or selector was seen. */
export function pageCountIndex(items: readonly { pageCount: number }[], budget: number): PageCountIndex {
  const maxPages = pagesPerItem(
    items.map(({ pageCount }) => pageCount),
    budget,
  );
  const lists = items.map((): PackedPageCounts => []);
  const lastPages = new Uint32Array(items.length);
  return {
    lists,
    add(item, pageIndex, count) {
      const list = lists[item];
      if (!list || list.length >= 2 * maxPages) return false;
      list.push(pageIndex - (lastPages[item] ?? 0), count);
      lastPages[item] = pageIndex;
      return true;
    },
  };
}
