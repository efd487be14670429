import type { Audit } from '../contracts/audit.ts';
import { messageOf } from '../contracts/errors.ts';
import type { NoticeCode } from '../contracts/results/notice-codes.ts';
import type { Outcome } from '../contracts/schedule.ts';
import { outcomeOf } from '../schedule/outcome.ts';
import { readProgress } from './progress.ts';
import type { RunFiles } from './run-files.ts';

export type FinalStatus = Pick<Audit, 'status' | 'error'>;

const failed = (code: NoticeCode, message: string): FinalStatus => ({ status: 'failed', error: { code, message } });

/** The final status of an audit whose execution ended before the Finish step recorded one. */
export function finalStatusOfExecution(executionStatus: string | undefined): FinalStatus {
  if (executionStatus === 'ABORTED') return { status: 'cancelled' };
  return executionStatus === 'TIMED_OUT'
    ? failed('out-of-time', "The run took longer than the deployment's maxRunTime. Raise that, or the concurrency.")
    : failed('workflow-failed', 'The workflow ended without a report. Its execution says why.');
}

/**
 * Stores the audit's final status and publishes the finished event. The first final status that was recorded wins, so
 * `fallback` is used only if there is none. No other code updates an audit's record, so a late step cannot make it
 * `running` again.
 */
export async function closeRun(
  files: RunFiles,
  fallback: FinalStatus,
  publishFinished: (outcome: Outcome) => Promise<void>,
): Promise<Audit | undefined> {
  const recorded = await files.records.get(files.id);
  if (!recorded) return undefined;
  if (!(await files.ending.find())) {
    const [start, progress] = await Promise.all([files.start.find(), readProgress(files)]);
    const times = { startedAt: start?.startedAt, finishedAt: new Date().toISOString() };
    await files.ending.write({ ...recorded, ...times, progress, ...fallback });
  }
  const audit = await files.ending.read();
  async function save(finishedEvent: Audit['finishedEvent']): Promise<Audit> {
    const saved = { ...audit, finishedEvent };
    await files.records.save(saved);
    return saved;
  }
  if (!(await files.announced.find())) {
    // First, so that whoever gets the event finds the audit finished.
    await save({ status: 'pending' });
    try {
      await publishFinished(await outcomeOf(audit, files.store));
    } catch (thrown) {
      await save({ status: 'failed', error: messageOf(thrown) });
      throw thrown;
    }
    await files.announced.write(true);
  }
  return save({ status: 'delivered' });
}
