// Notices when a page's thread is too busy to answer.
import { setTimeout as sleep } from 'node:timers/promises';
import type { CheckCssError } from '../../contracts/errors.ts';
import type { Tab } from '../engine.ts';
import type { TabRequest } from '../pool/tabs.ts';
import { endsWithin } from '../deadline.ts';

const PAUSE_MS = 2000;
const SILENCE_MS = 3000;

export async function isUnresponsive(tab: Tab, limitMs: number): Promise<boolean> {
  if (!tab.traffic.document || tab.traffic.isNavigating) return false;
  const asking = async (): Promise<unknown> => (await tab.frames())[0].call('activity');
  return !(await endsWithin(limitMs, [asking()]));
}

/** Waits until the page stops answering, and returns an error if its CSS has hung the browser. Rejects on `signal`. */
export async function watchForHang(
  tab: Tab,
  request: TabRequest,
  signal: AbortSignal,
): Promise<CheckCssError | undefined> {
  do await sleep(PAUSE_MS, undefined, { signal });
  while (!(await isUnresponsive(tab, SILENCE_MS)));
  const { nestedSelectorHangError } = await import('./nested-selector-hang.ts');
  return nestedSelectorHangError(tab, request, signal);
}
