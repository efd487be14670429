import { handler as auditPage } from '../../functions/audit-page.ts';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import type { Audit } from '../contracts/audit.ts';
import type { Guard } from '../contracts/invocation.ts';
import type { PageSettings } from '../contracts/request/page-settings.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import { finalStatusOf } from '../run/final-status.ts';
import type { RunInPool } from './fair-pool.ts';
import type { AuditWork } from './local-backend.ts';

/** Settings that only the operator may choose, never a request. */
export type MachineSettings = Partial<Pick<PageSettings, 'sandbox' | 'chromePath'>>;

interface Dependencies {
  guard: Guard;
  inPool: RunInPool;
  machine: MachineSettings;
}

/** Runs or resumes an audit as the command would, but behind the network guard and in the shared pool. */
export async function runAudit(
  { live, store, readRequest, signal }: AuditWork,
  { guard, inPool, machine }: Dependencies,
): Promise<Partial<Audit>> {
  const { id } = live.current();
  const report = await orchestrate(
    { ...(await readRequest()), ...machine, resume: true },
    {
      runId: id,
      store,
      guard,
      signal,
      onEvent: (event) => live.count(event),
      invoke: (event, invocation) => inPool(id, () => auditPage(event, invocation), invocation.signal),
    },
  );
  // The command can still print a report that it failed to store. For a service that report is lost.
  const fault = report.gaps.findLast(({ code }) => code === 'store-failed');
  if (fault && !(await store.has(runKeys.report))) return { status: 'failed', error: fault };
  return finalStatusOf(report, signal.aborted);
}
