// Loads the audited pages again, swaps the pruned CSS in, and sees whether any element's style changes.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { MAX_LOCAL_CONCURRENCY } from '../contracts/request/defaults.ts';
import { toCheckCssError } from '../contracts/errors.ts';
import { createPace } from '../discover/rate-limit.ts';
import { endRun } from '../page/end-run.ts';
import type { PrunedInline, PrunedSheet } from './prune-run.ts';
import { type Coverage, replacerOf } from './replacer.ts';
import {
  comparePage,
  type PageOptions,
  type PageOutcome,
  type PageState,
  type StyleDifference,
} from './verify-page.ts';
import { forEachConcurrently } from '../collections/concurrently.ts';

const RETRY_DELAY_MS = 1000;

export interface Verification extends Coverage {
  compared: PageState[];
  elementCount: number;
  differing: { state: PageState; differences: StyleDifference[] }[];
  failed: { state: PageState; message: string }[];
}

export interface VerifyOptions extends PageOptions {
  /** The inline stylesheets to swap in too. */
  inline: PrunedInline[];
  onProgress?(doneCount: number, totalCount: number): void;
}

export async function verifyPruned(sheets: PrunedSheet[], options: VerifyOptions): Promise<Verification> {
  const { run, request, revisit, signal, onProgress } = options;
  const runId = randomUUID();
  const replacer = replacerOf(sheets, options.inline);
  const pace = createPace(request.requestsPerSecond, signal);
  async function outcomeOf(load: PageState, attempt = 1): Promise<PageOutcome> {
    try {
      await pace(load.url);
      return await comparePage(load, options, { runId, replacer });
    } catch (thrown) {
      signal.throwIfAborted();
      const error = toCheckCssError(thrown);
      if (error.kind === 'usage') throw error;
      if (!error.isRetryable || attempt > request.retries) return { comparisons: [], failures: [error.message] };
      await sleep(RETRY_DELAY_MS * attempt, undefined, { signal });
      return outcomeOf(load, attempt + 1);
    }
  }

  const loads = run.report.pages
    .filter(({ status }) => status === 'ok')
    .flatMap(({ url }) => request.viewports.map((viewport) => ({ url, viewport })));
  const outcomes: PageOutcome[] = [];
  let doneCount = 0;
  const underWay = new Set<Promise<unknown>>();
  async function check([index, load]: [number, (typeof loads)[number]]): Promise<void> {
    // The page that links to it comes earlier.
    const linked = Promise.all(revisit.awaitsLink(load.url) ? [...underWay] : []);
    const outcome = linked.then(() => outcomeOf(load));
    underWay.add(outcome);
    outcomes[index] = await outcome.finally(() => underWay.delete(outcome));
    onProgress?.(++doneCount, loads.length);
  }
  // The run may have been made on AWS, with hundreds of pages at once.
  const concurrency = Math.min(request.concurrency, MAX_LOCAL_CONCURRENCY);
  await forEachConcurrently([...loads.entries()], { concurrency }, check).finally(() => endRun(runId));

  const comparisons = outcomes.flatMap((outcome) => outcome.comparisons);
  return {
    compared: comparisons.map(({ state }) => state),
    elementCount: comparisons.reduce((sum, { elementCount }) => sum + elementCount, 0),
    differing: comparisons
      .filter(({ differences }) => differences.length > 0)
      .map(({ state, differences }) => ({ state, differences })),
    failed: loads
      .flatMap((load, index) => [
        { state: load, failures: outcomes[index]?.failures ?? [] },
        ...(outcomes[index]?.comparisons ?? []),
      ])
      .flatMap(({ state, failures }) => failures.map((message) => ({ state, message }))),
    ...replacer.coverage(),
  };
}
