// The part of a report that says what a swap or a comparison changes.
import {
  betterOutcome,
  byImportance,
  type Change,
  type EditOutcome,
  editListSchema,
  type ListedEdit,
  outcomeAt,
  type UntestedEdit,
} from '../../contracts/results/change.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import { runKeys } from '../../contracts/results/run-keys.ts';
import type { Store } from '../../contracts/store.ts';
import { nameOfSwap, type Swap } from '../../contracts/request/swap.ts';
import type { Report } from '../../contracts/results/report.ts';
import type { PageSettings } from '../../contracts/request/page-settings.ts';
import { countOf } from '../../text/figures.ts';
import type { ConcludedRun } from '../job.ts';
import { beyondSwap, editedLateFiles, strayFiles } from './beyond-swap/conclude.ts';
import { ambiguityMessage } from './pairing.ts';
import type { ChangeSummary } from './merge.ts';
import { differingLateFiles } from './sides/late-stylesheets.ts';
import { readRequired } from '../../store/read-stored.ts';

/** @limit changes Listed values of a run: {MAX_PROPERTIES}. */
const MAX_PROPERTIES = 1000;

/** Present if the judge has seen all pages in full. */
export interface Judging {
  verdicts(): Promise<Partial<Report>>;
  lateIds: string[];
}

type TriedEdit = ListedEdit & { outcome: EditOutcome };

/** Each edit once, with the best that became of it on any page. */
async function editsOf({ outcomes }: ChangeSummary, store: Store): Promise<TriedEdit[]> {
  const edits = new Map<string, TriedEdit>();
  for (const [id, codes] of Object.entries(outcomes)) {
    const list = await readRequired(store, runKeys.edits(id), editListSchema);
    for (const [index, { key, ...edit }] of list.entries()) {
      const outcome = outcomeAt(codes, index);
      edits.set(key, { ...edit, outcome: betterOutcome(outcome, edits.get(key)?.outcome ?? outcome) });
    }
  }
  return [...edits.values()];
}

const isSettled = (outcome: EditOutcome): outcome is 'respelled' | 'tested' =>
  outcome === 'respelled' || outcome === 'tested';

function untestedOf(edits: TriedEdit[]): UntestedEdit[] {
  return edits.flatMap(({ outcome, ...edit }) => (isSettled(outcome) ? [] : [{ ...edit, reason: outcome }]));
}

/** Which edits such states would have shown is not known, so they stand in the list themselves. */
function asUntested({ url, count }: ChangeSummary['untestedStates'][number]): UntestedEdit {
  const selector = countOf(count, 'recorded state');
  return { selector, edit: 'edited', atRules: [], stylesheet: url, line: 1, reason: 'other-markup' };
}

/** A page on one side only cannot be judged on both, so no edit could be dead. */
export async function needsJudge(swaps: Swap[], summary: ChangeSummary, store: Store): Promise<boolean> {
  if (summary.oneSidedPages.length > 0) return false;
  // It also finds the stylesheets that scripts can load later.
  if (summary.lateOrigins.length > 0) return true;
  if (summary.pairs.length > 0 && strayFiles(swaps, summary).length > 0) return true;
  const lists = Object.values(summary.outcomes).map((codes) =>
    Array.from(codes, (_, index) => outcomeAt(codes, index)),
  );
  if (lists.flat().every(isSettled)) return false;
  // Only the stored lists tell whether an edit of one was tried as an edit of another.
  return lists.length === 1 || untestedOf(await editsOf(summary, store)).length > 0;
}

async function withDeadMarked(
  untested: UntestedEdit[],
  mayBeDead: (edit: ListedEdit) => boolean,
  verdicts: Partial<Report>,
  store: Store,
): Promise<UntestedEdit[]> {
  const isDead = await (await import('./dead-edits/find-dead.ts')).deadEditFinder(verdicts, store);
  return untested.map((edit) => (mayBeDead(edit) && isDead(edit) ? { ...edit, isDead: true } : edit));
}

async function withSourcePlaces(
  change: Change,
  stylesheets: { swaps: Swap[]; storedIds: string[] },
  run: ConcludedRun,
): Promise<Change> {
  const { properties, untested } = change;
  const places = [...properties.flatMap(({ cause }) => cause ?? []), ...untested];
  if (places.length === 0) return change;
  const placed = await (await import('./causes/source-places.ts')).sourcePlacer(places, stylesheets, run);
  return {
    ...change,
    properties: properties.map((property) =>
      property.cause ? { ...property, cause: placed(property.cause) } : property,
    ),
    untested: untested.map(placed),
  };
}

/** A file, or a whole build, that replaced nothing. */
function unusedGaps(swaps: Swap[], { pairs, unpaired }: ChangeSummary): Notice[] {
  const sourceOf = (swap: Swap): string => swap.folder ?? nameOfSwap(swap);
  const used = new Set(pairs.flatMap(({ swap }) => swaps.slice(swap, swap + 1).map(sourceOf)));
  const cure =
    unpaired.length > 0
      ? `The pages load ${unpaired.join(', ')}. Name the one to replace, as in --swap OLD=NEW.`
      : 'Audit a page that loads it.';
  return [...new Set(swaps.map(sourceOf))]
    .filter((source) => !used.has(source))
    .map((source) => ({ code: 'swap-unused', message: `${source} replaced no stylesheet on any page. ${cure}` }));
}

/** A file that replaced one stylesheet here and another there. No single page can see that. */
function ambiguityGaps(swaps: Swap[], { pairs }: ChangeSummary): Notice[] {
  return swaps.flatMap((swap, index) => {
    const [first, ...others] = pairs.filter((pair) => pair.swap === index && pair.textId !== '');
    const other = others.find(
      ({ textId, url }) =>
        textId !== first?.textId && URL.parse(url)?.pathname !== URL.parse(first?.url ?? '')?.pathname,
    );
    return first && other
      ? [{ code: 'swap-ambiguous', message: ambiguityMessage([nameOfSwap(swap)], [first.url, other.url]) }]
      : [];
  });
}

export async function concludeChanges(
  { swaps }: Pick<PageSettings, 'swaps'>,
  summary: ChangeSummary,
  judging: Judging | undefined,
  run: ConcludedRun,
): Promise<{ change: Change; gaps: Notice[] }> {
  const {
    properties,
    pairs,
    elements,
    oneSidedPages,
    stylesheetIds,
    buildDifferences,
    lateOrigins,
    untestedStates,
    unpaired: _unpaired,
    outcomes: _outcomes,
    ...totals
  } = summary;
  const edits = await editsOf(summary, run.store);
  const untested = untestedOf(edits);
  const verdicts = untested.length + lateOrigins.length > 0 ? await judging?.verdicts() : undefined;
  // The judge has read the site's scripts, and the build's own may well use what it adds.
  const hasNewScripts = buildDifferences.some(({ kind }) => kind.endsWith('-script'));
  const mayBeDead = ({ edit }: ListedEdit): boolean => !hasNewScripts || edit !== 'added';
  const judgedIds = judging && { late: judging.lateIds, loaded: verdicts?.stylesheets?.map(({ id }) => id) ?? [] };
  const unloaded = [
    ...(await editedLateFiles(pairs.length > 0 ? strayFiles(swaps, summary) : [], judging?.lateIds, run.store)),
    ...(await differingLateFiles(oneSidedPages.length > 0 ? [] : lateOrigins, judgedIds, run.firstPageUrl, run.store)),
  ];
  const beyond = beyondSwap(swaps, summary, edits);
  const change = {
    ...totals,
    ...(oneSidedPages.length > 0 && { oneSidedPages: oneSidedPages.map(({ item }) => item) }),
    elements: elements.map(({ item }) => item),
    properties: properties.toSorted(byImportance).slice(0, MAX_PROPERTIES),
    pairs: swaps.flatMap((swap, index) =>
      pairs
        .filter((pair) => pair.swap === index)
        .map((pair) => ({
          file: nameOfSwap(swap),
          url: pair.url,
          pageCount: pair.pageCount,
          ...(swap.compiler && { compiler: swap.compiler }),
        })),
    ),
    unusedFiles: swaps.filter((_, index) => pairs.every(({ swap }) => swap !== index)).map(nameOfSwap),
    editCount: edits.filter(({ outcome }) => outcome !== 'respelled').length + unloaded.length + untestedStates.length,
    untested: [
      ...(verdicts ? await withDeadMarked(untested, mayBeDead, verdicts, run.store) : untested),
      ...unloaded,
      ...untestedStates.map(asUntested),
    ],
    ...(beyond.length > 0 && { beyondSwap: beyond }),
  };
  const storedIds = [...stylesheetIds, ...(verdicts?.stylesheets?.map(({ id }) => id) ?? [])];
  return {
    change: await withSourcePlaces(change, { swaps, storedIds }, run),
    gaps: [...unusedGaps(swaps, summary), ...ambiguityGaps(swaps, summary)],
  };
}
