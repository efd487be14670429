// Counts the work that a page has asked for and not yet got. An idle thread says nothing of that.

/** `tasks` are waited for until they end. `loops` keep coming back, and `reads` of a stream may never end. */
export type PendingKind = 'tasks' | 'loops' | 'scrollTimers' | 'reads';

/** What has come back this often is a loop. */
export const FIRINGS_OF_A_LOOP = 3;

export const pending: Record<PendingKind, number> = { tasks: 0, loops: 0, scrollTimers: 0, reads: 0 };

/** Counts one piece of work as pending, until the returned function is called. */
export function begin(kind: PendingKind): () => void {
  let ended = false;
  pending[kind]++;
  return () => {
    if (!ended) pending[kind]--;
    ended = true;
  };
}
