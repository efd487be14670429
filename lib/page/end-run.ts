import { closeTabsOf } from '../browser/pool/tabs.ts';
import { dropCacheOf } from '../cache/run-cache.ts';

/** Lets go of what this process has kept for a run's next pages. */
export function endRun(runId: string): void {
  closeTabsOf(runId);
  dropCacheOf(runId);
}
