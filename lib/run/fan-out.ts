import { setTimeout as sleep } from 'node:timers/promises';
import type { PlannedPage } from '../contracts/discovery.ts';
import { toCheckCssError } from '../contracts/errors.ts';
import { emptyResult, type PageResult } from '../contracts/page-result.ts';
import type { RunEvent } from '../contracts/run-event.ts';
import type { Plan } from '../discover/plan.ts';
import { retryOf } from './retry.ts';

export interface FanOut {
  plan: Pick<Plan, 'pages' | 'follow'>;
  concurrency: number;
  retries: number;
  /** Audits one page, somewhere. */
  invoke(page: PlannedPage): Promise<PageResult>;
  /** The result that an earlier try of this run left, if it stands. */
  recall(page: PlannedPage): Promise<PageResult | undefined>;
  publish(event: RunEvent): Promise<void>;
  /** Aborted to stop the run, also from in here by an error that every page would meet. */
  stop: AbortController;
}

type Tries = Pick<FanOut, 'invoke' | 'retries' | 'publish' | 'stop'>;

export const cancelledResult = (url: string): PageResult =>
  emptyResult(url, { status: 'failed', error: { code: 'cancelled', message: 'The run was stopped.' } });

async function tryOnce(page: PlannedPage, { invoke, stop }: Tries): Promise<PageResult> {
  if (stop.signal.aborted) return cancelledResult(page.url);
  try {
    return await invoke(page);
  } catch (thrown) {
    if (stop.signal.aborted) return cancelledResult(page.url);
    const error = toCheckCssError(thrown);
    if (error.kind === 'usage') stop.abort(error);
    return emptyResult(page.url, { status: 'failed', error: error.toJSON() });
  }
}

/** A page keeps its place in the pool while it waits, so a struggling server gets fewer requests. */
export async function withRetries(page: PlannedPage, fanOut: Tries): Promise<PageResult> {
  let counted: PageResult | undefined;
  for (let tries = 1; ; tries++) {
    const result = await tryOnce(page, fanOut);
    // A page that was counted with a gap is worth more than a later failure.
    if (result.status === 'ok') counted = result;
    const retry = tries <= fanOut.retries ? retryOf(result, tries) : undefined;
    if (!retry) return counted ?? result;
    await fanOut.publish({ type: 'retry', page, ...retry });
    await sleep(retry.delayMs, undefined, { signal: fanOut.stop.signal }).catch(() => {});
  }
}

/** Sends each planned page to one invocation. Every page gets exactly one `page` event, whatever happens. */
export async function fanOutPages(fanOut: FanOut): Promise<void> {
  const { plan, concurrency, publish, stop } = fanOut;
  const planned: PlannedPage[] = [];
  let [taken, isPlanning] = [0, true];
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
    while (isPlanning || taken < planned.length) {
      const page = planned[taken];
      if (!page) {
        await new Promise<void>((resolve) => waiting.push(resolve));
        continue;
      }
      taken++;
      const recalled = await fanOut.recall(page);
      const result = recalled ?? (await withRetries(page, fanOut));
      await publish({ type: 'page', page, result, resumed: recalled !== undefined });
      plan.follow(page, result);
    }
  }

  await Promise.all([planAll(), ...Array.from({ length: concurrency }, work)]);
}
