// What a recording has added to a run, and what it has left unreached.
import type { Page } from '../contracts/results/page-result.ts';
import type { JudgedStylesheet } from '../contracts/results/report.ts';
import type { Placement, ReportedRecording } from '../contracts/results/run-recording.ts';
import { coverageOf } from '../report/model/coverage.ts';

export function recordingTotals(
  { origins }: Placement,
  pages: Page[],
  stylesheets: JudgedStylesheet[] = [],
): ReportedRecording {
  const recorded = pages.flatMap((page) => (page.status === 'ok' && page.recorded) || []);
  const states = recorded.flatMap((page) => page.states);
  return {
    origins,
    stateCount: new Set(states.map(({ id }) => id)).size,
    staleCount: recorded.reduce((sum, { staleCount = 0 }) => sum + staleCount, 0),
    testCount: new Set(states.flatMap(({ test }) => test ?? [])).size,
    pageCount: recorded.length,
    addedPageCount: recorded.filter(({ isOnly }) => isOnly).length,
    ...(stylesheets.length > 0 && { coverage: coverageOf(stylesheets) }),
  };
}
