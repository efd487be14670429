import { handler as orchestrate } from '../../functions/orchestrate.ts';
import type { OptionsOf } from '../args/option-schemas.ts';
import { jobOfRequest } from '../contracts/job-name.ts';
import type { GateSettings } from '../contracts/request/gate.ts';
import type { Report } from '../contracts/results/report.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import { isSameFolder, openNextRun } from '../run/next-run.ts';
import { EXIT } from './command.ts';
import { openGates } from './gates.ts';
import { interruptSignal } from './interrupt.ts';
import { printMessageLines } from './output.ts';
import { printReport } from './print-report.ts';
import { showProgress } from './progress.ts';

function audit(request: CheckedRequest, remote: string | undefined): Promise<Report> {
  const signal = interruptSignal('Stopping, and reporting the pages so far.');
  const { onEvent, onProgress, end } = showProgress();
  const running = remote
    ? import('./remote.ts').then(({ auditRemotely }) => auditRemotely(remote, request, { signal, onProgress, onEvent }))
    : orchestrate(request, { signal, onEvent });
  return running.finally(end);
}

/** Audits here or at a service, prints the report, and resolves with the exit status. */
export async function auditAndReport(
  request: CheckedRequest,
  { format, all, remote, ...settings }: Pick<OptionsOf<'audit'>, 'format' | 'all' | 'remote'> & GateSettings,
): Promise<number> {
  const gates = await openGates({ ...settings, format }, jobOfRequest(request));
  const [{ path }, { baseline }] = [request, settings];
  const next = path && baseline && isSameFolder(path, baseline) ? await openNextRun(path) : undefined;
  try {
    const report = await audit({ ...request, path: next?.folder ?? path }, remote);
    const { exitStatus, lines } = gates.judge(report);
    const heldBack = exitStatus === EXIT.done ? undefined : next;
    if (!heldBack) next?.replaceBaseline();
    await printReport(report, { format, all, folder: heldBack?.folder ?? path, baseline: gates.baseline });
    const kept = `The baseline in ${path} is unchanged, and this run is in ${heldBack?.folder}. To accept a change, audit once without --baseline and its gate.`;
    printMessageLines(heldBack ? [...lines, kept] : lines);
    return exitStatus;
  } finally {
    next?.release();
  }
}
