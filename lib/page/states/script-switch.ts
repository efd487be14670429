// Turns a page's scripts off and on again, so that they miss as little as can be.
import { setTimeout as sleep } from 'node:timers/promises';
import type { OpenPage, Swapping, Tab, TabFrame } from '../../browser/engine.ts';
import type { Resource } from '../../browser/traffic.ts';
import { nameOfFile } from '../gather/files/files.ts';
import type { Notes } from '../gather/gathered.ts';

/** A request that has been open for longer is not waited for. */
const MAX_ANSWER_MS = 2000;
const POLL_MS = 20;

const missedAnswers = new WeakSet<Resource>();

export function scriptSwitch(
  { traffic }: Tab,
  swapping: Swapping,
  frames: TabFrame[],
): { turnOff(): Promise<void>; turnOn(): Promise<void> } {
  const awaited = (): Resource[] => traffic.pending.filter(({ type }) => type === 'script' || type === 'data');
  let underWay: Resource[] = [];
  return {
    async turnOff() {
      const early = awaited();
      const isDue = ({ state, startedAtMs }: Resource): boolean =>
        state === 'pending' && performance.now() < startedAtMs + MAX_ANSWER_MS;
      while (early.some(isDue)) await sleep(POLL_MS);
      await swapping.disableScripts(true);
      underWay = awaited();
    },
    async turnOn() {
      await swapping.disableScripts(false);
      for (const resource of underWay) if (resource.state !== 'pending') missedAnswers.add(resource);
      await Promise.allSettled(frames.map((frame) => frame.call('ask', 'makes-up-callbacks')));
    },
  };
}

/** After a step, the page may not be what a visitor would see if it missed an answer before. */
export function noteMissedAnswers({ resources }: OpenPage, notes: Notes): void {
  const missed = resources.find((resource) => missedAnswers.has(resource));
  if (!missed) return;
  notes.gap({
    code: 'not-compared',
    message: `${nameOfFile(missed.url)} answered while scripts were off for a staged state, so the page may have missed it in the later steps. Try again.`,
  });
}
