import { EventEmitter, once } from 'node:events';
import { type Audit, type AuditEvent, isFinished, type PageEvent } from '../contracts/audit.ts';
import type { RunEvent } from '../contracts/results/run-event.ts';

/** An unfinished audit in memory. Each watcher reads at its own pace, so a slow one holds nothing up. */
export interface LiveAudit {
  current(): Audit;
  update(change: Partial<Audit>): void;
  count(event: RunEvent): void;
  watch(options: { signal: AbortSignal; withPages: boolean }): AsyncIterable<AuditEvent>;
}

export function liveAudit(initial: Audit): LiveAudit {
  let audit = initial;
  const pages: PageEvent[] = [];
  const changes = new EventEmitter().setMaxListeners(0);

  function update(change: Partial<Audit>): void {
    audit = { ...audit, ...change };
    changes.emit('change');
  }

  return {
    current: () => audit,
    update,

    count(event) {
      const { planned, done, failed } = audit.progress;
      if (event.type === 'planned') update({ progress: { planned: planned + 1, done, failed } });
      // A stopped run emits a cancelled result for each page that it did not load. Those are not done.
      if (event.type !== 'page' || event.result.error?.code === 'cancelled') return;
      const { url, status, counts, error } = event.result;
      pages.push({ url, status, counts, error });
      update({ progress: { planned, done: done + 1, failed: failed + Number(status === 'failed') } });
    },

    async *watch({ signal, withPages }) {
      let sentPageCount = 0;
      while (!signal.aborted) {
        const sent = audit;
        const unsent = withPages ? pages.slice(sentPageCount) : [];
        sentPageCount += unsent.length;
        for (const data of unsent) yield { type: 'page', data };
        yield { type: 'audit', data: sent };
        if (isFinished(sent)) return;
        if (sent === audit) await once(changes, 'change', { signal }).catch(() => {});
      }
    },
  };
}
