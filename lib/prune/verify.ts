// Loads the audited pages again, swaps the pruned CSS in, and sees whether any element's style changes.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { withOpenPage } from '../browser/session.ts';
import { visit, type VisitSettings } from '../browser/visit.ts';
import { MAX_LOCAL_CONCURRENCY } from '../contracts/request/defaults.ts';
import { CheckCssError, toCheckCssError } from '../contracts/errors.ts';
import type { Viewport } from '../contracts/request/page-settings.ts';
import type { JudgedDefinition } from '../contracts/results/report.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { StoredRun } from '../contracts/results/stored-run.ts';
import { createPace } from '../discover/rate-limit.ts';
import { createChangeTally } from '../jobs/change/change-tally.ts';
import { type ComparedState, type CompareRequest, compareSwapped } from '../jobs/change/compare-styles.ts';
import type { Replacer } from '../jobs/change/swap-in.ts';
import type { GatherContext } from '../page/gather/context.ts';
import { gatherMissingData } from '../page/gather/missing-data.ts';
import { gatherLinks } from '../page/gather/links.ts';
import { PageSecrets } from '../page/mask-secrets.ts';
import { mapStrings } from '../secrets/mask.ts';
import { endRun } from '../page/end-run.ts';
import { cacheOfRun } from '../cache/run-cache.ts';
import { type Gathered, gathering } from '../page/gather/gathered.ts';
import { lostFonts } from './lost-fonts.ts';
import type { PrunedInline, PrunedSheet } from './prune-run.ts';
import { type Coverage, replacerOf } from './replacer.ts';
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

interface StyleDifference {
  /** A short path to the first element that has it, with the pseudo-element if it is one. */
  element: string;
  property: string;
  before: string;
  after: string;
  /** What had to be forced or emulated for it to show, such as `hover`. */
  state?: string;
}

export interface Verification extends Coverage {
  compared: PageState[];
  elementCount: number;
  differing: { state: PageState; differences: StyleDifference[] }[];
  failed: { state: PageState; message: string }[];
}

export interface VerifyOptions {
  run: StoredRun;
  /** The run's request, with its secrets given again. */
  request: VisitSettings &
    Pick<CheckedRequest, 'selectors' | 'cache' | 'concurrency' | 'retries' | 'requestsPerSecond' | 'ignoreEvidence'>;
  revisit: Revisit;
  /** The definitions that were removed. */
  dropped: JudgedDefinition[];
  /** The inline stylesheets to swap in too. */
  inline: PrunedInline[];
  signal: AbortSignal;
  onProgress?(doneCount: number, totalCount: number): void;
}

interface Comparison {
  state: PageState;
  elementCount: number;
  differences: StyleDifference[];
  /** Why a part of it could not be compared. */
  failures: string[];
}

function compareState(
  context: GatherContext,
  request: Omit<CompareRequest, 'onState'>,
  dropped: JudgedDefinition[],
): Promise<Gathered<Omit<Comparison, 'state' | 'failures'>>> {
  return gathering(async (notes) => {
    await notes.take(gatherMissingData(context.page));
    const tally = createChangeTally();
    let elementCount = 0;
    const fonts = new Map<string, StyleDifference>();
    async function onState({ label, comparisons }: ComparedState): Promise<void> {
      for (const { element, label: property } of await lostFonts(context.page.frames, dropped)) {
        if (fonts.has(property)) continue;
        fonts.set(property, { element, property, before: 'defined', after: 'removed', state: label || undefined });
      }
      for (const each of comparisons) tally.add(label, context.page.frames.indexOf(each.frame), each);
      elementCount ||= comparisons.reduce((sum, each) => sum + each.elementCount, 0);
    }
    await notes.take(compareSwapped(context, { ...request, onState }));
    // The examples are in the order of the page.
    const differences = [...tally.sum().examples].map(([{ name, before, after, state }, element]) => ({
      element,
      property: name,
      before,
      after,
      state,
    }));
    return { elementCount, differences: [...differences, ...fonts.values()] };
  });
}

/** Compares a page at one viewport, as loaded and after each step. */
async function comparePage(
  { url: auditedUrl, viewport }: PageState,
  { run, request, revisit, dropped, signal }: VerifyOptions,
  { runId, replacer }: { runId: string; replacer: Replacer },
): Promise<Comparison[]> {
  const view = { browser: 'chrome', viewport } as const;
  const settings = {
    ...request,
    ...revisit.locate(auditedUrl),
    runId,
    browsers: [view.browser],
    timeoutSeconds: request.timeoutSeconds * TIMEOUT_FACTOR,
  };
  const secrets = new PageSecrets(settings);
  const onSession = secrets.addSession.bind(secrets);
  const { results } = await visit(
    { url: settings.url, settings, view, runId, signal, loadsLazyImages: false, onSession },
    (session, { stepNumber }) =>
      withOpenPage(session, async (page) => {
        await secrets.addCookiesOf(session.tab);
        if (run.report.pages.some(({ url }) => revisit.awaitsLink(url)))
          revisit.noteLinks((await gatherLinks(page)).open().value.links ?? []);
        const { mask } = secrets;
        const context = {
          tab: session.tab,
          page,
          access: settings,
          browser: view.browser,
          signal: session.signal,
          mask,
          store: run.store,
          cache: cacheOfRun(runId),
          usesDiskCache: settings.cache,
        };
        const { colorScheme, ignoreEvidence } = settings;
        const evidence = { ignoreEvidence, sourcesId: run.report.sourceFileCount === undefined ? undefined : runId };
        const comparing = { replacer, viewport, colorScheme, deadlineMs: session.deadlineMs, evidence };
        const { value, gaps } = (await compareState(context, comparing, dropped)).open();
        const comparison = { ...value, failures: gaps.map(({ message }) => message) };
        return {
          ...mapStrings(comparison, (text) => mask.apply(text)),
          state: { url: auditedUrl, viewport, stepNumber },
        };
      }),
  ).catch((thrown: unknown) => {
    const { code, message } = toCheckCssError(thrown);
    throw new CheckCssError(code, secrets.mask.apply(message));
  });
  return results;
}

export async function verifyPruned(sheets: PrunedSheet[], options: VerifyOptions): Promise<Verification> {
  const { run, request, revisit, signal, onProgress } = options;
  const runId = randomUUID();
  const replacer = replacerOf(sheets, options.inline);
  const pace = createPace(request.requestsPerSecond, signal);
  async function outcomeOf(load: PageState, attempt = 1): Promise<Comparison[] | string> {
    try {
      await pace(load.url);
      return await comparePage(load, options, { runId, replacer });
    } catch (thrown) {
      signal.throwIfAborted();
      const error = toCheckCssError(thrown);
      if (error.kind === 'usage') throw error;
      if (!error.isRetryable || attempt > request.retries) return error.message;
      await sleep(RETRY_DELAY_MS * attempt, undefined, { signal });
      return outcomeOf(load, attempt + 1);
    }
  }

  const loads = run.report.pages
    .filter(({ status }) => status === 'ok')
    .flatMap(({ url }) => request.viewports.map((viewport) => ({ url, viewport })));
  const outcomes: (Comparison[] | string)[] = [];
  const queue = loads.entries();
  let doneCount = 0;
  const underWay = new Set<Promise<unknown>>();
  async function work(): Promise<void> {
    for (const [index, load] of queue) {
      // The page that links to it comes earlier.
      const linked = Promise.all(revisit.awaitsLink(load.url) ? [...underWay] : []);
      const outcome = linked.then(() => outcomeOf(load));
      underWay.add(outcome);
      outcomes[index] = await outcome.finally(() => underWay.delete(outcome));
      onProgress?.(++doneCount, loads.length);
    }
  }
  // The run may have been made on AWS, with hundreds of pages at once.
  const workerCount = Math.min(request.concurrency, MAX_LOCAL_CONCURRENCY);
  await Promise.all(Array.from({ length: workerCount }, work)).finally(() => endRun(runId));

  const comparisons = outcomes.flatMap((outcome) => (typeof outcome === 'string' ? [] : outcome));
  return {
    compared: comparisons.map(({ state }) => state),
    elementCount: comparisons.reduce((sum, { elementCount }) => sum + elementCount, 0),
    differing: comparisons
      .filter(({ differences }) => differences.length > 0)
      .map(({ state, differences }) => ({ state, differences })),
    failed: loads.flatMap((load, index) => {
      const outcome = outcomes[index] ?? [];
      if (typeof outcome === 'string') return [{ state: load, message: outcome }];
      return outcome.flatMap(({ state, failures }) => failures.map((message) => ({ state, message })));
    }),
    ...replacer.coverage(),
  };
}
