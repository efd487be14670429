// Which open requests a page is still waiting for.
import { anyFrameSays } from '../ask-frames.ts';
import type { Tab } from '../engine.ts';
import type { Resource } from '../traffic.ts';
import { ownFrames } from './own-frames.ts';

/** The browser never reports the end of an uncached answer that the page does not read. */
const UNREAD_ANSWER_MS = 500;

export function isEventStream({ headers, accept }: Resource): boolean {
  return /event-stream|x-mixed-replace/.test(headers['content-type'] ?? accept ?? '');
}

/** `isPageReading` says that a script waits for more of some answer. */
export function isAwaited(request: Resource, isPageReading: boolean): boolean {
  const { type, answeredAtMs, headers } = request;
  if (type !== 'data' || answeredAtMs === undefined) return true;
  const isUnread = !isPageReading && /no-store/.test(headers['cache-control'] ?? '');
  return !(isUnread || isEventStream(request)) || performance.now() - answeredAtMs < UNREAD_ANSWER_MS;
}

/** When waiting has run out: the requests that the page is still waiting for, and has been for so long. */
export async function cutOffRequests(tab: Tab, minAgeMs: number): Promise<Resource[]> {
  const open = tab.traffic.pending.filter(({ startedAtMs }) => performance.now() - startedAtMs >= minAgeMs);
  if (open.length === 0) return [];
  const frames = await ownFrames(tab).catch(() => []);
  const isPageReading = await anyFrameSays(frames, 'has-reads');
  return open.filter((request) => isAwaited(request, isPageReading));
}
