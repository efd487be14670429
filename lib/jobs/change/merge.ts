// What the changes of any set of pages add up to. Merging is associative and does not depend on order.
import { type Change, differingCount, mergeOutcomes, type StoredChange } from '../../contracts/results/change.ts';

const MAX_UNPAIRED = 5;

export interface ChangeSummary
  extends
    Pick<Change, 'pageCount' | 'elementCount' | 'followerCount' | 'addedCount' | 'removedCount' | 'properties'>,
    Pick<StoredChange, 'unpaired' | 'outcomes'> {
  pairs: (StoredChange['pairs'][number] & { pageCount: number })[];
}

/** A duplicate of another page adds nothing, since it is counted there. */
export function summarizeChange(change: StoredChange, isDuplicate: boolean): ChangeSummary {
  if (isDuplicate) return mergeChangeSummaries([]);
  const { elementCount, followerCount, addedCount, removedCount = 0, unpaired, outcomes } = change;
  const onOnePage = <Item>(item: Item): Item & { pageCount: number } => ({ ...item, pageCount: 1 });
  return {
    elementCount,
    followerCount,
    ...(addedCount !== undefined && { addedCount, removedCount }),
    unpaired,
    outcomes,
    pageCount: differingCount(change) > 0 ? 1 : 0,
    properties: change.properties.map(onOnePage),
    pairs: change.pairs.map(onOnePage),
  };
}

/** Joins the items that have one key, and sorts by key. */
function mergeBy<Item>(
  items: Item[],
  keyOf: (item: Item) => unknown[],
  join: (first: Item, second: Item) => Item,
): Item[] {
  const merged = new Map<string, Item>();
  for (const item of items) {
    const key = keyOf(item).join('\0');
    const known = merged.get(key);
    merged.set(key, known ? join(known, item) : item);
  }
  return [...merged].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, item]) => item);
}

export function mergeChangeSummaries(summaries: ChangeSummary[]): ChangeSummary {
  const sum = (key: keyof ChangeSummary & `${string}Count`): number =>
    summaries.reduce((total, summary) => total + (summary[key] ?? 0), 0);
  return {
    pageCount: sum('pageCount'),
    elementCount: sum('elementCount'),
    followerCount: sum('followerCount'),
    ...(summaries.some(({ addedCount }) => addedCount !== undefined) && {
      addedCount: sum('addedCount'),
      removedCount: sum('removedCount'),
    }),
    properties: mergeBy(
      summaries.flatMap(({ properties }) => properties),
      ({ selector, state, name, before, after }) => [selector, state, name, before, after],
      (a, b) => ({ ...a, elementCount: a.elementCount + b.elementCount, pageCount: a.pageCount + b.pageCount }),
    ),
    pairs: mergeBy(
      summaries.flatMap(({ pairs }) => pairs),
      ({ swap, url }) => [swap, url],
      (a, b) => ({ ...(a.textId > b.textId ? a : b), pageCount: a.pageCount + b.pageCount }),
    ),
    unpaired: [...new Set(summaries.flatMap(({ unpaired }) => unpaired))].sort().slice(0, MAX_UNPAIRED),
    outcomes: Object.fromEntries(
      mergeBy(
        summaries.flatMap(({ outcomes }) => Object.entries(outcomes)),
        ([id]) => [id],
        ([id, a], [, b]): [string, string] => [id, mergeOutcomes(a, b)],
      ),
    ),
  };
}
