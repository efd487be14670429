// A page that seemed at rest may go on to load scripts, and their stylesheets, while it is being looked at.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Resource } from '../../browser/traffic.ts';
import { resourceNotices } from './failed-resources.ts';
import type { Judging } from './survey.ts';

const MAX_WAIT_MS = 2000;
const POLL_MS = 20;

const isPending = ({ state }: Resource): boolean => state === 'pending';

/** Runs `read`, and once more if scripts have come by the time that it and `alongside` are done. */
export async function withLateScripts<Value>(
  read: () => Promise<Value>,
  { page, gaps, guard }: Judging,
  alongside?: Promise<unknown>,
): Promise<Value> {
  const scripts = (): Resource[] => page.resources.filter(({ type }) => type === 'script');
  const ended = new Set(scripts().filter((script) => !isPending(script)));
  const late = (): Resource[] => scripts().filter((script) => !ended.has(script));
  const [first] = await Promise.all([read(), alongside]);

  const untilMs = performance.now() + MAX_WAIT_MS;
  while (late().some(isPending) && performance.now() < untilMs) await sleep(POLL_MS);
  // Named now, since a script that arrives a moment later would pass for read.
  const notices = resourceNotices(late().filter(isPending), page.frames[0].url, guard);
  gaps.push(...notices.gaps);
  for (const warning of notices.warnings) page.warn(warning);
  return late().every(isPending) ? first : read();
}
