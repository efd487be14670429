import { writeJson } from '../codecs/index.ts';
import type { Audit } from '../contracts/audit.ts';
import { type Diff, diffSchema } from '../contracts/results/diff.ts';
import type { Report } from '../contracts/results/report.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import type { Outcome } from '../contracts/schedule.ts';
import type { Store } from '../contracts/store.ts';
import { diffReports } from '../report/diff/diff.ts';
import { readReport, readStored } from '../store/read-stored.ts';

/** Stores the diff in the later run. Returns undefined if either report is gone. Idempotent. */
export async function compareRuns(previous: Store, current: Store): Promise<Diff | undefined> {
  const before = await readReport(previous);
  const after = before && (await readReport(current));
  return before && after && storeDiff(before, after, current);
}

export async function storeDiff(before: Report, after: Report, current: Store): Promise<Diff> {
  const diff = diffReports(before, after);
  await current.put(runKeys.diff, `${writeJson(diff, { pretty: true })}\n`);
  return diff;
}

export async function outcomeOf(audit: Audit, run: Store): Promise<Outcome> {
  const diff = await readStored(run, runKeys.diff, diffSchema);
  const changes = diff && {
    newlyUnused: diff.selectors.newlyUnused.length,
    revived: diff.selectors.revived.length,
    recounted: diff.selectors.recounted.length,
    selectorsAdded: diff.selectors.added.length,
    selectorsGone: diff.selectors.gone.length,
    classes: diff.classes.length,
    ...(diff.declarations && { declarations: diff.declarations.length }),
    pagesAdded: diff.pages.added.length,
    pagesGone: diff.pages.gone.length,
    pagesWithNewStatus: diff.pages.statusChanged.length,
  };
  return { type: 'audit.finished', audit, changes };
}
