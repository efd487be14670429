import { handler as orchestrate } from '../../functions/orchestrate.ts';
import type { CheckedRequest } from '../contracts/request.ts';
import { openGates } from './gates.ts';
import { interruptSignal } from './interrupt.ts';
import type { OptionsOf } from '../args/option-schemas.ts';
import { printReport } from './print-report.ts';
import { showProgress } from './progress.ts';

/** Audits here or at a service, prints the report, and resolves with the exit status. */
export async function auditAndReport(
  request: CheckedRequest,
  { format, remote, ...gates }: Pick<OptionsOf<'audit'>, 'format' | 'remote' | 'failOn' | 'baseline'>,
): Promise<number> {
  const checkGates = await openGates(gates, request.selectors.length > 0);
  const signal = interruptSignal('Stopping, and reporting the pages so far.');
  const { onEvent, onProgress, end } = showProgress();
  const running = remote
    ? import('./remote.ts').then(({ auditRemotely }) => auditRemotely(remote, request, { signal, onProgress }))
    : orchestrate(request, { signal, onEvent });
  const report = await running.finally(end);
  await printReport(report, format, request.path);
  return checkGates(report);
}
