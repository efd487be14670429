import { setTimeout as sleep } from 'node:timers/promises';

/** Resolves when a request to the URL's host may start. `weight` is the number of requests that it stands for. */
export type Pace = (url: string, weight?: number) => Promise<void>;

/** Spaces the requests to each host evenly. An aborted signal ends the waiting. */
export function createPace(requestsPerSecond: number | undefined, signal?: AbortSignal): Pace {
  const nextSlots = new Map<string, Promise<unknown>>();
  return async (url, weight = 1) => {
    if (requestsPerSecond === undefined) return;
    const { hostname } = new URL(url);
    const slot = nextSlots.get(hostname) ?? Promise.resolve();
    const pauseMs = (weight * 1000) / requestsPerSecond;
    nextSlots.set(
      hostname,
      slot.then(() => sleep(pauseMs, undefined, { signal }).catch(() => {})),
    );
    await slot;
  };
}
