import type { Audit } from '../contracts/audit.ts';
import type { Outcome } from '../contracts/schedule.ts';
import { outcomeOf } from '../schedule/outcome.ts';
import { readProgress } from './progress.ts';
import type { RunFiles } from './run-files.ts';

export type Ending = Pick<Audit, 'status' | 'error'>;

const failed = (code: string, message: string): Ending => ({ status: 'failed', error: { code, message } });

/** How an audit ends whose execution has this status and left no ending. */
export function endingFor(executionStatus: string | undefined): Ending {
  if (executionStatus === 'ABORTED') return { status: 'cancelled' };
  return executionStatus === 'TIMED_OUT'
    ? failed('out-of-time', "The run took longer than the deployment's maxRunTime. Raise that, or the concurrency.")
    : failed('workflow-failed', 'The workflow ended without a report. Its execution says why.');
}

/**
 * Gives the audit its last status, and announces it. A run's first ending stands, so `otherwise` counts only if it has
 * none. Nothing else writes to an audit's record, so no late step can make it `running` again.
 */
export async function closeRun(
  files: RunFiles,
  otherwise: Ending,
  announce: (outcome: Outcome) => Promise<void>,
): Promise<Audit | undefined> {
  const recorded = await files.records.get(files.id);
  if (!recorded) return undefined;
  if (!(await files.ending.find())) {
    const [start, progress] = await Promise.all([files.start.find(), readProgress(files)]);
    const times = { startedAt: start?.startedAt, finishedAt: new Date().toISOString() };
    await files.ending.write({ ...recorded, ...times, progress, ...otherwise });
  }
  const audit = await files.ending.read();
  await files.records.save(audit);
  if (await files.announced.find()) return audit;
  await announce(await outcomeOf(audit, files.store));
  await files.announced.write(true);
  return audit;
}
