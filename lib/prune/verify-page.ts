// Loads one page at one viewport, swaps the pruned CSS in, and lists the styles that change.
import type { OpenPage } from '../browser/engine.ts';
import { type Session, withOpenPage } from '../browser/session.ts';
import { visit, type VisitSettings } from '../browser/visit.ts';
import { CheckCssError, toCheckCssError } from '../contracts/errors.ts';
import type { Viewport } from '../contracts/request/page-settings.ts';
import type { JudgedDefinition } from '../contracts/results/report.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { StoredRun } from '../contracts/results/stored-run.ts';
import { createChangeTally } from '../jobs/change/change-tally.ts';
import { type ComparedState, type CompareRequest, compareSwapped } from '../jobs/change/compare-styles.ts';
import type { Replacer } from '../jobs/change/swap-in.ts';
import type { GatherContext } from '../page/gather/context.ts';
import { gatherMissingData } from '../page/gather/missing-data.ts';
import { gatherLinks } from '../page/gather/links.ts';
import { PageSecrets } from '../page/mask-secrets.ts';
import { mapStrings } from '../secrets/mask.ts';
import { cacheOfRun } from '../cache/run-cache.ts';
import { type Gathered, gathering } from '../page/gather/gathered.ts';
import type { RecordedState } from '../contracts/recording.ts';
import { recordedStatesOf } from '../page/gather/recorded-states.ts';
import { readScriptsForStates } from '../page/recorded/page-scripts.ts';
import { nameOfState, visitStates } from '../page/recorded/page-states.ts';
import { StateStylesheets } from '../page/recorded/state-stylesheets.ts';
import { isMaskedUrl } from '../urls/url-tokens.ts';
import { lostFonts } from './lost-fonts.ts';
import type { Revisit } from './revisit.ts';

/**
 * Reading every style twice takes longer than counting did.
 * @limit pruning Verifying a page: {TIMEOUT_FACTOR} times `--timeout`, then the check is incomplete.
 */
const TIMEOUT_FACTOR = 3;

/** A page at one viewport, as loaded, after the step with this number, or in the recorded state of this name. */
export interface PageState {
  url: string;
  viewport: Viewport;
  stepNumber?: number;
  recorded?: string;
}

export interface StyleDifference {
  /** A short path to the first element that has it, with the pseudo-element if it is one. */
  element: string;
  property: string;
  before: string;
  after: string;
  /** What had to be forced or emulated for it to show, such as `hover`. */
  state?: string;
}

export interface PageOptions {
  run: StoredRun;
  /** The run's request, with its secrets given again. */
  request: VisitSettings &
    Pick<CheckedRequest, 'selectors' | 'cache' | 'concurrency' | 'retries' | 'requestsPerSecond' | 'ignoreEvidence'>;
  revisit: Revisit;
  /** The definitions that were removed. */
  dropped: JudgedDefinition[];
  signal: AbortSignal;
}

interface Comparison {
  state: PageState;
  elementCount: number;
  differences: StyleDifference[];
  /** Why a part of it could not be compared. */
  failures: string[];
}

export interface PageOutcome {
  comparisons: Comparison[];
  /** Why the page, or one of its recorded states, could not be compared at all. */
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

/** Compares a page at one viewport, as loaded, after each step and in each recorded state. */
export async function comparePage(
  { url: auditedUrl, viewport }: PageState,
  { run, request, revisit, dropped, signal }: PageOptions,
  { runId, replacer }: { runId: string; replacer: Replacer },
): Promise<PageOutcome> {
  const view = { browser: 'chrome', viewport } as const;
  const settings = {
    ...request,
    ...revisit.locate(auditedUrl),
    runId,
    browsers: [view.browser],
    timeoutSeconds: request.timeoutSeconds * TIMEOUT_FACTOR,
  };
  const secrets = new PageSecrets(settings);
  const [cache, store, live] = [cacheOfRun(runId), run.store, {}];
  const stylesheets = new StateStylesheets(settings.recording?.siteUrl);
  const onSession = secrets.addSession.bind(secrets);
  const visiting = { url: settings.url, settings, view, runId, signal, loadsLazyImages: false, onSession };
  let finalUrl: string | undefined;

  async function compareIn(session: Session, stage: Partial<PageState>, state?: RecordedState): Promise<Comparison> {
    const contextOf = (page: OpenPage): GatherContext => ({
      tab: session.tab,
      page,
      access: settings,
      browser: view.browser,
      signal: session.signal,
      mask: secrets.mask,
      store,
      cache,
      usesDiskCache: settings.cache,
      recording: settings.recording && { live, state },
    });
    if (state) await stylesheets.replaceLost(session, state, contextOf);
    else stylesheets.noteLive(session.tab.traffic.resources);
    return withOpenPage(session, async (page) => {
      await secrets.addCookiesOf(session.tab);
      finalUrl ??= page.frames[0].url;
      if (!state && run.report.pages.some(({ url }) => revisit.awaitsLink(url)))
        revisit.noteLinks((await gatherLinks(page)).open().value.links ?? []);
      const context = contextOf(page);
      const { colorScheme, ignoreEvidence } = settings;
      const evidence = { ignoreEvidence, sourcesId: run.report.sourceFileCount === undefined ? undefined : runId };
      const comparing = { replacer, viewport, colorScheme, deadlineMs: session.deadlineMs, evidence };
      await readScriptsForStates(evidence, context);
      const ofState = state ? (await stylesheets.check(state, context)).gaps : [];
      const { value, gaps } = (await compareState(context, comparing, dropped)).open();
      const comparison = { ...value, failures: [...ofState, ...gaps].map(({ message }) => message) };
      return {
        ...mapStrings(comparison, (text) => context.mask.apply(text)),
        state: { url: auditedUrl, viewport, ...stage },
      };
    });
  }

  try {
    const comparisons: Comparison[] = settings.isOnlyRecorded
      ? []
      : (await visit(visiting, (session, { stepNumber }) => compareIn(session, { stepNumber }))).results;
    const gaps = await visitStates(
      visiting,
      await recordedStatesOf(
        { ...settings, maskedUrl: isMaskedUrl(auditedUrl) ? auditedUrl : undefined },
        { store, cache },
        finalUrl,
      ),
      (state) => stylesheets.prepare(state),
      async (session, state) =>
        void comparisons.push(await compareIn(session, { recorded: nameOfState(state) }, state.content)),
    );
    const failures = gaps.map(({ message }) => secrets.mask.apply(message));
    return { comparisons, failures };
  } catch (thrown) {
    const { code, message } = toCheckCssError(thrown);
    throw new CheckCssError(code, secrets.mask.apply(message));
  }
}
