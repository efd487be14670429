// What the changes of any set of pages add up to. Merging is associative and does not depend on order.
import { addUp } from '../../collections/maps.ts';
import {
  type BuildDifference,
  type Change,
  keyOfProperty,
  MAX_ELEMENTS_OF_RUN,
  mergeOutcomes,
  type StoredChange,
} from '../../contracts/results/change.ts';
import type { PagePlace } from '../job.ts';
import { differingCount } from './change-lines.ts';

const MAX_UNPAIRED = 5;
const MAX_DIFFERENCES_OF_KIND = 3;
/** Past it, a cause keeps its place in the built stylesheet. */
const MAX_STYLESHEETS = 200;

/** With the place of its page in the report, and its own place on that page. */
type Ordered<Item> = { order: [page: number, item: number]; item: Item };

export interface ChangeSummary
  extends
    Pick<Change, 'pageCount' | 'elementCount' | 'followerCount' | 'addedCount' | 'removedCount' | 'properties'>,
    Pick<StoredChange, 'unpaired' | 'outcomes'> {
  pairs: (StoredChange['pairs'][number] & { pageCount: number })[];
  stylesheetIds: string[];
  lateOrigins: string[];
  untestedStates: { url: string; count: number }[];
  buildDifferences: BuildDifference[];
  elements: Ordered<NonNullable<Change['elements']>[number]>[];
  oneSidedPages: Ordered<NonNullable<Change['oneSidedPages']>[number]>[];
}

/** A duplicate of another page adds nothing, since it is counted there. */
export function summarizeChange(
  change: StoredChange,
  { url, index, isDuplicate }: PagePlace & { url: string },
): ChangeSummary {
  if (isDuplicate) return mergeChangeSummaries([]);
  const { elementCount, followerCount, addedCount, removedCount = 0, unpaired, outcomes } = change;
  const onOnePage = <Item>(item: Item): Item & { pageCount: number } => ({ ...item, pageCount: 1 });
  return {
    elementCount,
    followerCount,
    ...(addedCount !== undefined && { addedCount, removedCount }),
    unpaired,
    outcomes,
    buildDifferences: change.buildDifferences ?? [],
    lateOrigins: change.lateOrigins ?? [],
    untestedStates: change.untestedStateCount ? [{ url, count: change.untestedStateCount }] : [],
    stylesheetIds: change.stylesheetIds ?? [],
    pageCount: differingCount(change) > 0 ? 1 : 0,
    properties: change.properties.map(onOnePage),
    pairs: change.pairs.map(onOnePage),
    elements: (change.elements ?? []).map((element, at) => ({ order: [index, at], item: { ...element, page: url } })),
    oneSidedPages: change.onlyIn ? [{ order: [index, 0], item: { url, onlyIn: change.onlyIn } }] : [],
  };
}

const inOrder = ({ order: a }: Ordered<unknown>, { order: b }: Ordered<unknown>): number => a[0] - b[0] || a[1] - b[1];

function firstOfEachKind(differences: BuildDifference[]): BuildDifference[] {
  const sorted = addUp(
    differences,
    ({ kind, folder, url }) => [kind, folder, url].join('\0'),
    (first) => first,
  );
  return sorted.filter(({ kind, folder }, index) => {
    const earlier = sorted[index - MAX_DIFFERENCES_OF_KIND];
    return earlier?.kind !== kind || earlier.folder !== folder;
  });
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
    properties: addUp(
      summaries.flatMap(({ properties }) => properties),
      keyOfProperty,
      (a, b) => ({ ...a, elementCount: a.elementCount + b.elementCount, pageCount: a.pageCount + b.pageCount }),
    ),
    pairs: addUp(
      summaries.flatMap(({ pairs }) => pairs),
      ({ swap, url }) => `${swap} ${url}`,
      (a, b) => ({ ...(a.textId > b.textId ? a : b), pageCount: a.pageCount + b.pageCount }),
    ),
    elements: summaries
      .flatMap(({ elements }) => elements)
      .sort(inOrder)
      .slice(0, MAX_ELEMENTS_OF_RUN),
    oneSidedPages: summaries.flatMap(({ oneSidedPages }) => oneSidedPages).sort(inOrder),
    stylesheetIds: [...new Set(summaries.flatMap(({ stylesheetIds }) => stylesheetIds))]
      .sort()
      .slice(0, MAX_STYLESHEETS),
    lateOrigins: [...new Set(summaries.flatMap(({ lateOrigins }) => lateOrigins))].sort(),
    untestedStates: addUp(
      summaries.flatMap(({ untestedStates }) => untestedStates),
      ({ url }) => url,
      (first) => first,
    ),
    buildDifferences: firstOfEachKind(summaries.flatMap(({ buildDifferences }) => buildDifferences)),
    unpaired: [...new Set(summaries.flatMap(({ unpaired }) => unpaired))].sort().slice(0, MAX_UNPAIRED),
    outcomes: Object.fromEntries(
      addUp(
        summaries.flatMap(({ outcomes }) => Object.entries(outcomes)),
        ([id]) => id,
        ([id, a], [, b]): [string, string] => [id, mergeOutcomes(a, b)],
      ),
    ),
  };
}
