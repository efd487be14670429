import type { Audit } from '../contracts/audit.ts';

const DAY_MS = 86_400_000;

/**
 * The audits that finished more than `keepDays` ago. `audits` is oldest first. A schedule's last done run stays,
 * since its next run is compared with it.
 */
export function expiredAudits(
  audits: readonly Audit[],
  { keepDays, scheduleNames, now }: { keepDays: number; scheduleNames: string[]; now: Date },
): Audit[] {
  const baselines = scheduleNames.map((name) =>
    audits.findLast(({ status, schedule }) => status === 'done' && schedule?.name === name),
  );
  const oldestMs = now.getTime() - keepDays * DAY_MS;
  return audits.filter((audit) => Date.parse(audit.finishedAt ?? '') < oldestMs && !baselines.includes(audit));
}
