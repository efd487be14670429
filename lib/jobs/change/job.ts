// With `--swap` or `--compare`: tries other CSS or another build on every page, and says what changes.
import type { Artifact } from '../../cache/run-cache.ts';
import { writeJson } from '../../codecs/index.ts';
import type { PageRequest } from '../../contracts/request/page-request.ts';
import type { PageSettings } from '../../contracts/request/page-settings.ts';
import { nameOfSwap } from '../../contracts/request/swap.ts';
import type { Report } from '../../contracts/results/report.ts';
import { runKeys } from '../../contracts/results/run-keys.ts';
import type { Inspection, PageInvocation } from '../../page/inspection.ts';
import { digest } from '../../text/digest.ts';
import { firstOf } from '../../text/first-of.ts';
import { withoutUrlSecrets } from '../../urls/page-url.ts';
import type { ConcludedRun, Job } from '../job.ts';
import type { Judging } from './conclude.ts';
import { type JudgedPages, mergeJudged, summarizeJudged } from './dead-edits/judged-pages.ts';
import type { Preliminary } from './dead-edits/judging.ts';
import { type ChangeSummary, mergeChangeSummaries, summarizeChange } from './merge.ts';

type ChangeSettings = Pick<PageSettings, 'swaps' | 'compare' | 'steps' | 'login'>;

const BYTES_PER_RULE = 1000;
const VERDICTS: Artifact<Promise<Partial<Report>>> = {
  name: 'verdicts',
  bytesOf: ({ stylesheets = [] }) => stylesheets.flatMap(({ rules }) => rules).length * BYTES_PER_RULE,
};

async function inspect(request: PageRequest, invocation: PageInvocation, judge: Job): Promise<Inspection> {
  const inspectWith = async (preliminary?: Preliminary): Promise<Inspection> =>
    request.compare === undefined
      ? (await import('./inspect.ts')).inspectChanges(request, invocation, preliminary)
      : (await import('./sides/inspect.ts')).inspectSides(request, invocation, preliminary);
  if (!request.judgedSwaps) return inspectWith();
  const swaps = request.judgedSwaps.flatMap((index) => request.swaps[index] ?? []);
  const judging = await judge.inspect({ ...request, swaps }, invocation);
  if (invocation.isOfLogin) return judging;
  return (await import('./dead-edits/judging.ts')).withJudging(request, judging, inspectWith);
}

/** In a watch, a save that only changes values leaves the verdicts as they were. */
function verdictsOf(judge: Job, { ofJudge }: JudgedPages, run: ConcludedRun): Promise<Partial<Report>> {
  // A gate destroys nothing, so what was not seen in use counts as unused.
  const conclude = (): Promise<Partial<Report>> => judge.conclude(ofJudge, { ...run, isWhole: true });
  return run.cache?.get(VERDICTS, digest(writeJson([ofJudge, run.auditedPageCount])), 0, conclude) ?? conclude();
}

/** `judge` says which of the edits that no page could try are dead. */
export function changeJob(settings: ChangeSettings, judge: Job): Job<{ change: ChangeSummary; judged: JudgedPages }> {
  const { swaps, compare, steps, login } = settings;
  const comparedWith = compare && withoutUrlSecrets(compare);
  // Steps, which may send a form, are not done twice, and the pages of a login are seen only once.
  const judgesAtOnce = steps.length > 0 || login !== undefined;
  return {
    subject: comparedWith ? `A comparison with ${comparedWith}` : `A swap of ${firstOf(swaps.map(nameOfSwap), 2)}`,
    readsSources: true,
    inspect: (request, invocation) => inspect(request, invocation, judge),
    filesOf: (result) => [
      ...Object.keys(result.change?.outcomes ?? {}).map(runKeys.edits),
      ...(result.change?.stylesheetIds ?? []).map(runKeys.stylesheet),
      ...judge.filesOf(result),
    ],
    summarize: (result, place) => ({
      change: result.change ? summarizeChange(result.change, { ...place, url: result.url }) : mergeChangeSummaries([]),
      judged: summarizeJudged(judge, result, place, 'first'),
    }),
    merge: (summaries) => ({
      change: mergeChangeSummaries(summaries.map(({ change }) => change)),
      judged: mergeJudged(
        judge,
        summaries.map(({ judged }) => judged),
      ),
    }),
    // Judging reads a page's scripts, which takes longer than to compare it.
    followUp: {
      firstQuestion: () => (judgesAtOnce ? { judgedSwaps: [...swaps.keys()] } : {}),
      async nextQuestion({ change }, store) {
        if (judgesAtOnce || !(await (await import('./conclude.ts')).needsJudge(swaps, change, store))) return undefined;
        return { judgedSwaps: [...new Set(change.pairs.map(({ swap }) => swap))], judgesOnly: true };
      },
      summarize: (result) => ({
        change: mergeChangeSummaries([]),
        judged: summarizeJudged(judge, result, { index: 0, isDuplicate: false }, 'second'),
      }),
    },
    async conclude({ change: summary, judged }, run) {
      const verdicts: Judging['verdicts'] = () => verdictsOf(judge, judged, run);
      const { concludeChanges } = await import('./conclude.ts');
      const { change, gaps } = await concludeChanges(
        settings,
        summary,
        judged.unjudgedCount === 0 ? { verdicts, lateIds: judged.lateIds } : undefined,
        run,
      );
      return { change: { ...(comparedWith && { comparedWith }), ...change }, gaps };
    },
  };
}
