import type { AskedVerdict } from '../../contracts/results/report.ts';
import type { Verdict } from '../../contracts/results/verdict.ts';
import { resolveList } from '../../css/resolve.ts';
import { withBuiltNames } from '../../css/written-names.ts';
import { impactOf } from '../../verdicts/impact.ts';
import { afterPasses } from '../../verdicts/passes.ts';
import { scriptsNeverRead } from '../../verdicts/recorded-scripts.ts';
import { verdictOf } from '../../verdicts/tally.ts';
import type { ConcludedRun } from '../job.ts';
import { addBuiltNames } from './built-names.ts';
import type { CountSummary } from './merge.ts';

const NO_PAGES: Verdict = { status: 'unknown', reason: 'no-pages', count: 0, pageCount: 0 };

export function concludeCounts(
  { tallies, pageNames, builtNames }: CountSummary,
  selectors: string[],
  { auditedPageCount, firstPageUrl, isWhole, thresholds, writes }: ConcludedRun,
): AskedVerdict[] {
  // Which stylesheets have the selector is not known, so any script may be the one for it.
  const recordedScripts = scriptsNeverRead(pageNames).length > 0 ? ('unread' as const) : ('partly-read' as const);
  const merged = selectors.map((selector, index) => ({
    selector,
    verdict: tallies[index] ? verdictOf(tallies[index]) : NO_PAGES,
    pageUrl: firstPageUrl,
    takesInPages: pageNames.takesInPages === true,
    recordedScripts,
    members: () => resolveList(withBuiltNames(selector, builtNames)),
  }));
  const { unexplainedClasses: unexplained = [], names: atHand } = pageNames;
  const sourced = writes && { writes, unexplained, atHand };
  return afterPasses(merged, { auditedPageCount, pageNames, sourced, isWhole }).map(({ selector, verdict }) => ({
    ...addBuiltNames({ selector }, builtNames),
    ...verdict,
    impact: impactOf(verdict.pageCount, auditedPageCount, thresholds),
  }));
}
