// Loads the audited pages again, swaps the pruned CSS in, and sees whether any element's style changes.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import type { StyleDifference } from '../browser/in-page/computed-styles.ts';
import { type Comparison, compareRestyled, type LoadedSheet, type Replacer } from '../page/changes/compare-styles.ts';
import { withOpenPage } from '../browser/session.ts';
import { closeTabsOf } from '../browser/pool/tabs.ts';
import { visit } from '../browser/visit.ts';
import { MAX_LOCAL_CONCURRENCY } from '../contracts/defaults.ts';
import { toCheckCssError } from '../contracts/errors.ts';
import type { Viewport } from '../contracts/page-settings.ts';
import type { CheckedRequest } from '../contracts/request.ts';
import type { StoredRun } from '../contracts/stored-run.ts';
import { matchesPattern } from '../urls/url-pattern.ts';
import { createPace } from '../discover/rate-limit.ts';
import type { PrunedSheet } from './prune-run.ts';
import type { Revisit } from './revisit.ts';

/** Reading every style twice takes longer than counting did. */
const TIMEOUT_FACTOR = 3;
const RETRY_DELAY_MS = 1000;

/** A page at one viewport, as loaded or after the step with this number. */
export interface PageState {
  url: string;
  viewport: Viewport;
  stepNumber?: number;
}

export interface Verification {
  compared: PageState[];
  elementCount: number;
  differing: { state: PageState; differences: StyleDifference[] }[];
  failed: { state: PageState; message: string }[];
  /** Stylesheets whose text on the site is no longer the one that was audited. */
  outdated: PrunedSheet[];
  /** Stylesheets that were pruned, and that no page applied. */
  unapplied: PrunedSheet[];
  /** Stylesheets that were pruned, and whose old hash a page holds. */
  integrity: PrunedSheet[];
}

export interface VerifyOptions {
  run: StoredRun;
  /** The run's request, with its secrets given again. */
  request: CheckedRequest;
  revisit: Revisit;
  signal: AbortSignal;
  onProgress?(doneCount: number, totalCount: number): void;
}

function statesOf({ run, request }: VerifyOptions): PageState[] {
  return run.report.pages
    .filter(({ status }) => status === 'ok')
    .flatMap(({ url }) => {
      const stepNumbers = request.steps.flatMap(({ on }, index) =>
        on === undefined || matchesPattern(on, new URL(url)) ? [index + 1] : [],
      );
      return request.viewports.flatMap((viewport) =>
        [undefined, ...stepNumbers].map((stepNumber) => ({ url, viewport, stepNumber })),
      );
    });
}

/** Each state needs its own page load, since comparing changes the page and later steps would see that. */
async function compareState(
  { url: auditedUrl, viewport, stepNumber }: PageState,
  { request, revisit, signal }: VerifyOptions,
  { runId, replacementFor }: { runId: string; replacementFor: Replacer },
): Promise<Comparison | undefined> {
  const { url, ...access } = revisit.locate(auditedUrl);
  const view = { browser: 'chrome', viewport } as const;
  const settings = {
    ...request,
    ...access,
    browsers: [view.browser],
    steps: request.steps.slice(0, stepNumber ?? 0),
    timeoutSeconds: request.timeoutSeconds * TIMEOUT_FACTOR,
  };
  const { results: seen } = await visit(
    { url, settings, view, runId, signal, loadsLazyImages: false },
    async (session, stage) =>
      stage.stepNumber === stepNumber
        ? withOpenPage(session, (page) => compareRestyled(session.tab, page, replacementFor))
        : undefined,
  );
  return seen.at(-1);
}

type Coverage = Pick<Verification, 'outdated' | 'unapplied' | 'integrity'>;

/** Recognises a stylesheet by its bytes, since its URL may have another port, query or redirect by now. */
function replacerOf(sheets: PrunedSheet[]): { replacementFor: Replacer; coverage: () => Coverage } {
  const changed = sheets.filter(({ original, pruned }) => !original.equals(pruned));
  const [applied, hashed, outdated] = [new Set<PrunedSheet>(), new Set<PrunedSheet>(), new Set<PrunedSheet>()];
  function replacementFor({ url, bytes, hasIntegrity }: LoadedSheet): Buffer | undefined {
    const copies = sheets.filter(({ original }) => original.equals(bytes));
    for (const copy of copies) applied.add(copy);
    if (hasIntegrity) for (const copy of copies) hashed.add(copy);
    const isAtPath = (sheet: PrunedSheet): boolean => new URL(sheet.url).pathname === new URL(url).pathname;
    if (copies.length === 0) for (const sheet of changed.filter(isAtPath)) outdated.add(sheet);
    return copies[0]?.pruned;
  }
  const coverage = (): Coverage => ({
    outdated: [...outdated],
    unapplied: changed.filter((sheet) => !applied.has(sheet) && !outdated.has(sheet)),
    integrity: changed.filter((sheet) => hashed.has(sheet)),
  });
  return { replacementFor, coverage };
}

export async function verifyPruned(sheets: PrunedSheet[], options: VerifyOptions): Promise<Verification> {
  const { request, signal, onProgress } = options;
  const runId = randomUUID();
  const { replacementFor, coverage } = replacerOf(sheets);
  const pace = createPace(request.requestsPerSecond, signal);
  async function outcomeOf(state: PageState, attempt = 1): Promise<Comparison | string | undefined> {
    try {
      await pace(state.url);
      return await compareState(state, options, { runId, replacementFor });
    } catch (thrown) {
      signal.throwIfAborted();
      const error = toCheckCssError(thrown);
      if (error.kind === 'usage') throw error;
      if (!error.isRetryable || attempt > request.retries) return error.message;
      await sleep(RETRY_DELAY_MS * attempt, undefined, { signal });
      return outcomeOf(state, attempt + 1);
    }
  }

  const states = statesOf(options);
  const outcomes: (Comparison | string | undefined)[] = [];
  const queue = states.entries();
  let doneCount = 0;
  async function work(): Promise<void> {
    for (const [index, state] of queue) {
      outcomes[index] = await outcomeOf(state);
      onProgress?.(++doneCount, states.length);
    }
  }
  // The run may have been made on AWS, with hundreds of pages at once.
  const workerCount = Math.min(request.concurrency, MAX_LOCAL_CONCURRENCY);
  await Promise.all(Array.from({ length: workerCount }, work)).finally(() => closeTabsOf(runId));

  const verification: Verification = { compared: [], elementCount: 0, differing: [], failed: [], ...coverage() };
  for (const [index, state] of states.entries()) {
    const outcome = outcomes[index];
    if (typeof outcome === 'string') verification.failed.push({ state, message: outcome });
    else if (outcome) {
      verification.compared.push(state);
      verification.elementCount += outcome.elementCount;
      if (outcome.differences.length > 0) verification.differing.push({ state, differences: outcome.differences });
    }
  }
  return verification;
}
