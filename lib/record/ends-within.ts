import { withDeadline } from '../browser/deadline.ts';

/** Says whether the work ended in time, however it ended. */
export const endsWithin = (limitMs: number, work: Promise<unknown>[]): Promise<boolean> =>
  withDeadline(Promise.allSettled(work), limitMs).then(
    () => true,
    () => false,
  );
