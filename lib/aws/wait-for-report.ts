import { parseJson, writeJson } from '../codecs/index.ts';
import { isFinished } from '../contracts/audit.ts';
import { CheckCssError, errorFrom } from '../contracts/errors.ts';
import type { Report } from '../contracts/results/report.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import { sizeLimitedRunStore } from './bucket.ts';
import { waitForAudit } from './workflow-backend.ts';

const MAX_REPORT_BYTES = 5_900_000;

/** Waits for an audit's report. If it is late, or too large for a Lambda response, the error says where to get it. */
export async function waitForReport(id: string, signal: AbortSignal): Promise<Report> {
  const audit = await waitForAudit(id, signal);
  const elsewhere = `Get it from the API, at /audits/${id}/report.`;
  if (audit && !isFinished(audit)) {
    throw new CheckCssError('out-of-time', `The audit goes on, and its report will come later. ${elsewhere}`);
  }
  if (audit?.error && audit.complete === undefined) throw errorFrom(audit.error);
  if (audit?.complete === undefined) throw new CheckCssError('cancelled', `The audit ${id} was cancelled.`);
  const bytes = await sizeLimitedRunStore(id).get(runKeys.report);
  const report = bytes && (parseJson(bytes) as Report);
  if (report && Buffer.byteLength(writeJson(report)) <= MAX_REPORT_BYTES) return report;
  throw new CheckCssError('answer-too-large', `The report is over Lambda's 6 MB. ${elsewhere}`);
}
