// Answers for the pages of a swap that an edit cannot reach, from what they showed before. For each save:
//
//     one page of those with the same stylesheets is tried, and finds the edits
//       -> another page that has met these very edits gives its last result
//       -> one that they cannot reach gives the result of an earlier try that did not reach it
//       -> any other is tried
import type { Artifact, RunCache } from '../../../cache/run-cache.ts';
import { writeJson } from '../../../codecs/index.ts';
import type { PageRequest } from '../../../contracts/request/page-request.ts';
import type { Swap } from '../../../contracts/request/swap.ts';
import { encodeOutcomes, outcomeAt, type StoredChange } from '../../../contracts/results/change.ts';
import type { PageResult } from '../../../contracts/results/page-result.ts';
import { StylesheetLimitError } from '../../../css/scan.ts';
import type { Inspect } from '../../../page/inspection.ts';
import { digest } from '../../../text/digest.ts';
import { firstOutcome } from '../edit-outcomes.ts';
import { type EditSet, knownEditSet } from '../edit-set.ts';
import { judgedText } from './judged-text.ts';
import { cascadesKey, mayReach, type Sighting, takeSighting } from './sighting.ts';

/**
 * Each holds on to what its scripts can add.
 * @limit changes `--watch` can skip {MAX_SIGHTED_PAGES} unaffected pages.
 */
const MAX_SIGHTED_PAGES = 1000;
const JUDGED_TEXT: Artifact<string> = { name: 'judged-text' };

type Changed = PageResult & { change: StoredChange };

interface KnownPage {
  sightings?: Sighting[];
  /** The latest try. */
  last?: { swapsKey: string; result: Changed };
  /** The latest try that did not reach it. */
  unreached?: { swapsKey: string; hadEdits: boolean; result: Changed };
  judged?: { key: string; result: PageResult };
}

export interface PageTrial {
  cache: RunCache;
  inspect: Inspect<PageRequest>;
  /** Sends the page its way, with this inspection. */
  audit(request: PageRequest, inspect: Inspect<PageRequest>): Promise<PageResult>;
  /** Whether the store still has all that a result needs. */
  hasFilesOf(result: PageResult): Promise<boolean>;
}

const isWhole = (result: PageResult): result is Changed =>
  result.status === 'ok' && result.gaps.length === 0 && result.change !== undefined;

/** All but the rules: which files there are, what they import, and what else their build holds. */
function swapsKeyOf(swaps: Swap[]): string {
  const outlineOf = ({ stylesheet, exact, file, folder, build, text }: Swap): unknown[] => [
    { stylesheet, exact, file, folder, build },
    text.match(/@(import|[\w-]*\\)[^\n{]*/gi) ?? [],
  ];
  return digest(writeJson(swaps.map(outlineOf)));
}

function judgedKeyOf({ swaps, judgedSwaps = [] }: PageRequest, cache: RunCache): string {
  const keyOf = ({ text }: Swap): string => {
    try {
      return digest(judgedText(text));
    } catch (thrown) {
      if (thrown instanceof StylesheetLimitError) return digest(text);
      throw thrown;
    }
  };
  return judgedSwaps
    .flatMap((index) => swaps[index] ?? [])
    .map((swap) => cache.get(JUDGED_TEXT, digest(swap.text), 0, () => keyOf(swap)))
    .join();
}

/** Undefined if one is no longer known. */
async function editSetsOf({ outcomes }: StoredChange, cache: RunCache): Promise<EditSet[] | undefined> {
  const editSets = await Promise.all(Object.keys(outcomes).map(async (id) => knownEditSet(id, cache)));
  return editSets.every((editSet) => editSet !== undefined) ? editSets : undefined;
}

const reaches = (editSets: EditSet[], sightings: Sighting[]): boolean =>
  editSets.some(({ edits }) => mayReach(edits, sightings));

/** What the browser does not know, or has switched off, is so on each page. */
function unreachedOutcomes(editSets: EditSet[], tried: StoredChange): StoredChange['outcomes'] {
  const outcomesOf = ({ id, edits }: EditSet): string =>
    encodeOutcomes(
      edits.map((edit, index) => {
        const outcome = outcomeAt(tried.outcomes[id] ?? '', index);
        return outcome === 'unsupported' || outcome === 'disabled' ? outcome : firstOutcome(edit);
      }),
    );
  return Object.fromEntries(editSets.map((editSet) => [editSet.id, outcomesOf(editSet)]));
}

export class PageMemory {
  readonly #pages = new Map<string, KnownPage>();
  #sightedCount = 0;
  #swapsKey = '';
  /** By `cascadesKey`, the try that finds the edits in this run. */
  #scouts = new Map<string, Promise<PageResult>>();

  get hasPages(): boolean {
    return this.#pages.size > 0;
  }

  /** To be called before each run. */
  begin(swaps: Swap[]): void {
    this.#swapsKey = swapsKeyOf(swaps);
    this.#scouts = new Map();
  }

  /** The result that the page would give now. */
  async resultOf(request: PageRequest, trial: PageTrial): Promise<PageResult> {
    const page = this.#pages.get(request.url) ?? {};
    this.#pages.set(request.url, page);
    if (!request.judgedSwaps) return this.#recallOrTry(page, request, trial);

    const key = judgedKeyOf(request, trial.cache);
    const judged = page.judged?.key === key ? page.judged.result : undefined;
    if (judged && (await trial.hasFilesOf(judged))) {
      if (request.judgesOnly) return judged;
      const result = await this.#recallOrTry(page, { ...request, judgedSwaps: undefined }, trial);
      return result.status === 'ok' ? { ...result, judgement: judged.judgement, pageNames: judged.pageNames } : result;
    }
    const result = await (request.judgesOnly ? trial.audit(request, trial.inspect) : this.#try(page, request, trial));
    const { judgement, change } = result;
    page.judged =
      judgement && isWhole(result)
        ? { key, result: { ...result, change: request.judgesOnly ? change : undefined, screenshots: [] } }
        : undefined;
    return result;
  }

  async #recallOrTry(page: KnownPage, request: PageRequest, trial: PageTrial): Promise<PageResult> {
    const { sightings, last } = page;
    if (!sightings || last?.swapsKey !== this.#swapsKey) return this.#try(page, request, trial);
    const key = cascadesKey(sightings, last.result.change.pairs);
    const scouting = this.#scouts.get(key);
    if (!scouting) {
      const trying = this.#try(page, request, trial);
      this.#scouts.set(key, trying);
      return trying;
    }
    const scout = await scouting.catch(() => undefined);
    const recalled = scout && isWhole(scout) ? await this.#recall(page, request, scout.change, trial.cache) : undefined;
    return recalled && (await trial.hasFilesOf(recalled)) ? recalled : this.#try(page, request, trial);
  }

  async #recall(
    { sightings = [], last, unreached }: KnownPage,
    { screenshots }: PageRequest,
    scouted: StoredChange,
    cache: RunCache,
  ): Promise<PageResult | undefined> {
    const idsOf = ({ outcomes }: StoredChange): string => Object.keys(outcomes).sort().join();
    const editSets = await editSetsOf(scouted, cache);
    if (!editSets || !last) return undefined;
    // Pictures are not kept, and whether a change could be pictured is known only if that was tried.
    const isPictureAlike = last.result.change.elementCount === 0 || (!screenshots && isUnpictured(last.result.change));
    if (idsOf(last.result.change) === idsOf(scouted) && isPictureAlike) return last.result;

    if (unreached?.swapsKey !== this.#swapsKey || reaches(editSets, sightings)) return undefined;
    const hasEdits = editSets.length > 0;
    if (unreached.hadEdits !== hasEdits && sightings.some(({ hasScriptNotices }) => hasScriptNotices)) return undefined;
    const { result } = unreached;
    return { ...result, change: { ...result.change, outcomes: unreachedOutcomes(editSets, scouted) } };
  }

  async #try(page: KnownPage, request: PageRequest, trial: PageTrial): Promise<PageResult> {
    const swapsKey = this.#swapsKey;
    const sightings: Sighting[] = [];
    const sights = !page.sightings && this.#sightedCount < MAX_SIGHTED_PAGES;
    const result = await trial.audit(request, async (settings, invocation) => {
      const inspection = await trial.inspect(settings, invocation);
      if (!sights || invocation.isOfLogin) return inspection;
      return {
        ...inspection,
        async inspect(context, moment) {
          sightings.push(await takeSighting(settings, context));
          return inspection.inspect(context, moment);
        },
      };
    });
    if (!isWhole(result)) return result;
    if (sights) [page.sightings, this.#sightedCount] = [sightings, this.#sightedCount + 1];
    if (!page.sightings) return result;
    const unjudged = { ...result, judgement: undefined, pageNames: undefined };
    page.last = { swapsKey, result: unjudged };
    const editSets = await editSetsOf(result.change, trial.cache);
    if (editSets && result.change.elementCount === 0 && !reaches(editSets, page.sightings))
      page.unreached = { swapsKey, hadEdits: editSets.length > 0, result: unjudged };
    return result;
  }
}

const isUnpictured = ({ screenshots, unpictured = [] }: StoredChange): boolean =>
  screenshots.length === 0 && unpictured.every(({ reason }) => reason === 'switched-off');
