import { setTimeout as sleep } from 'node:timers/promises';
import type { PlannedPage } from '../contracts/request/discovery.ts';
import { toCheckCssError } from '../contracts/errors.ts';
import type { PageResult } from '../contracts/results/page-result.ts';
import type { Plan } from '../discover/plan.ts';
import { type RetryOptions, withRetries } from './retry.ts';

export interface FanOut extends RetryOptions {
  plan: Pick<Plan, 'pages' | 'follow'>;
  concurrency: number;
  /** The result that an earlier attempt at this run stored, if it can be reused. */
  storedResult(page: PlannedPage): Promise<PageResult | undefined>;
}

/** Sends each planned page to one invocation. Every page gets exactly one `page` event, whatever happens. Resolves with the pages. */
export async function fanOutPages(fanOut: FanOut): Promise<PlannedPage[]> {
  const { plan, concurrency, publish, stop } = fanOut;
  const planned: PlannedPage[] = [];
  let [startedCount, isPlanning] = [0, true];
  const waiting: (() => void)[] = [];
  const wakeWorkers = (): void => waiting.splice(0).forEach((wake) => wake());

  // Planning runs ahead of the audits, so that the total is known early.
  async function planAll(): Promise<void> {
    try {
      for await (const page of plan.pages) {
        await publish({ type: 'planned', page });
        planned.push(page);
        wakeWorkers();
        // Sockets and timers get their turn, however long the list.
        if (planned.length % 200 === 0) await sleep(0);
      }
    } catch (thrown) {
      stop.abort(toCheckCssError(thrown));
    }
    isPlanning = false;
    wakeWorkers();
  }

  async function work(): Promise<void> {
    while (isPlanning || startedCount < planned.length) {
      const page = planned[startedCount];
      if (!page) {
        await new Promise<void>((resolve) => waiting.push(resolve));
        continue;
      }
      startedCount++;
      const stored = await fanOut.storedResult(page);
      const result = stored ?? (await withRetries(page, fanOut));
      await publish({ type: 'page', page, result, resumed: stored !== undefined });
      plan.follow(page, result);
    }
  }

  await Promise.all([planAll(), ...Array.from({ length: concurrency }, work)]);
  return planned;
}
