// What a report's verdicts rest on. The HTML report bundles it too.
import type { View } from '../../contracts/results/page-result.ts';
import type { Report } from '../../contracts/results/report.ts';
import { countOf } from '../../text/figures.ts';

/** Such as `14 pages and 578 source files`. */
export function basisOf({
  auditedPageCount,
  sourceFileCount,
  recording,
}: Pick<Report, 'auditedPageCount' | 'sourceFileCount' | 'recording'>): string {
  const states = recording?.stateCount ? ` with ${countOf(recording.stateCount, 'recorded state')}` : '';
  const pages = countOf(auditedPageCount, 'page') + states;
  return sourceFileCount ? `${pages} and ${countOf(sourceFileCount, 'source file')}` : pages;
}

export const viewName = ({ browser, viewport }: View): string => `${browser} at ${viewport.width}×${viewport.height}`;
