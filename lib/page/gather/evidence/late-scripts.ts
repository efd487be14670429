// A page that seemed settled may go on to load scripts while we gather.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Resource } from '../../../browser/traffic.ts';
import type { GatherContext } from '../context.ts';
import { resourceNotices } from '../failed-resources.ts';
import { Gathered } from '../gathered.ts';

/** @limit evidence Waiting for a script that starts late: {MAX_WAIT_MS}, then it has failed. */
const MAX_WAIT_MS = 2000;
const POLL_MS = 20;

const isPending = ({ state }: Resource): boolean => state === 'pending';

/** Call it before reading the scripts. The function that it returns waits for those that end later, and lists them. */
export function watchForLateScripts({ page, guard }: GatherContext): () => Promise<Gathered<Resource[]>> {
  const scripts = (): Resource[] => page.resources.filter(({ type }) => type === 'script');
  const ended = new Set(scripts().filter((script) => !isPending(script)));
  const late = (): Resource[] => scripts().filter((script) => !ended.has(script));

  return async () => {
    const untilMs = performance.now() + MAX_WAIT_MS;
    while (late().some(isPending) && performance.now() < untilMs) await sleep(POLL_MS);
    // They are reported now, since one that arrives a moment later would look as if it had been read.
    const notices = resourceNotices(late().filter(isPending), page.frames[0].url, guard);
    return new Gathered(late().every(isPending) ? [] : late(), notices);
  };
}
