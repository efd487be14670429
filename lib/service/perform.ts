import { handler as auditPage } from '../../functions/audit-page.ts';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import type { Audit } from '../contracts/audit.ts';
import type { Guard } from '../contracts/invocation.ts';
import type { PageSettings } from '../contracts/page-settings.ts';
import { runKeys } from '../contracts/run-keys.ts';
import type { RunInPool } from './fair-pool.ts';
import type { Work } from './local-backend.ts';

/** What the operator decides, and no request may. */
export type MachineSettings = Partial<Pick<PageSettings, 'sandbox' | 'chromePath'>>;

interface Surroundings {
  guard: Guard;
  inPool: RunInPool;
  machine: MachineSettings;
}

/** Runs an audit as the command would, but guarded, in the shared pool, and from wherever it last stopped. */
export async function perform(
  { live, store, readRequest, signal }: Work,
  { guard, inPool, machine }: Surroundings,
): Promise<Partial<Audit>> {
  const { id } = live.current();
  const { complete, gaps } = await orchestrate(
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
  // The command prints a report that it could not keep. A service has only what is stored.
  const fault = gaps.findLast(({ code }) => code === 'store-failed');
  if (fault && !(await store.has(runKeys.report))) return { status: 'failed', error: fault };
  return { status: 'done', complete };
}
