// The pages of a login are judged once, with the CSS of that time. They may well use what a later save adds.
import type { UntestedEdit } from '../../../contracts/results/change.ts';
import type { Report } from '../../../contracts/results/report.ts';

/** The site's own stylesheet has its selector, and so the login's pages were asked about that. */
const wasJudged = ({ edit, selector, variables }: UntestedEdit): boolean =>
  edit !== 'added' && !selector.startsWith('@') && variables === undefined;

export function withoutUnprovenDead(report: Report): Report {
  const { change } = report;
  if (!change) return report;
  const untested = change.untested.map(({ isDead, ...edit }) =>
    isDead && wasJudged(edit) ? { ...edit, isDead } : edit,
  );
  return { ...report, change: { ...change, untested } };
}
