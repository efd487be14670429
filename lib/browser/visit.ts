import { CheckCssError } from '../contracts/errors.ts';
import type { RecordedState } from '../contracts/recording.ts';
import type { Notice } from '../contracts/results/notice.ts';
import type { PageResult, View } from '../contracts/results/page-result.ts';
import type { PageSettings } from '../contracts/request/page-settings.ts';
import type { Step } from '../contracts/request/steps.ts';
import type { StorageState } from '../contracts/request/storage-state.ts';
import { matchesPattern } from '../urls/url-pattern.ts';
import { anyFrameSays } from './ask-frames.ts';
import type { Tab } from './engine.ts';
import type { KeptTabs } from './pool/kept-tabs.ts';
import { refuseExpiredLogin } from './engines/cookies-and-storage.ts';
import { refuseBotWall } from './loading/bot-wall.ts';
import { settleAndScroll, load } from './loading/load.ts';
import { rebuild } from './recorded/rebuild.ts';
import { inSession, retryIfReplaced, type Session } from './session.ts';
import { refuseLoginWall } from './steps/login-wall.ts';
import { type LoginInvocation, type LoginSettings, type LoginState, loginStateFor } from './steps/login.ts';
import { runStep, waitForMatch } from './steps/run-step.ts';
import type { Traffic } from './traffic.ts';

/** A state that a page is in: as loaded, or after one of its steps. */
export interface PageState {
  /** The step's place among all steps, from 1. Undefined for the page as loaded. */
  stepNumber?: number;
  isLast: boolean;
}

export type VisitSettings = LoginSettings & Pick<PageSettings, 'steps' | 'waitFor'>;

export interface VisitRequest extends Pick<LoginInvocation, 'guard' | 'signal' | 'inspectLoginPage'> {
  url: string;
  settings: VisitSettings;
  view: View;
  runId?: string;
  keptTabs?: KeptTabs;
  /** Whether lazy images are worth scrolling for. */
  loadsLazyImages: boolean;
  /** Told of the cookies and storage that the page starts with, if there are any. */
  onSession?(state: StorageState): void;
  /** Told what `inspectLoginPage` gave, also if the login was made for an earlier page. */
  onLoginPages?(pages: PageResult[]): void;
  /** Told of each script as it arrives. */
  onScript?: Traffic['onScript'];
}

/** Loads a page until it is the one that was requested, and ready. */
async function loadRequestedPage(
  session: Session,
  url: string,
  settings: VisitSettings,
  login: LoginState,
): Promise<void> {
  const { tab } = session;
  await load(tab, url, session);
  const refuseWalls = (): Promise<void> =>
    retryIfReplaced(session, async () => {
      const [mainFrame] = await tab.frames();
      await Promise.all([
        refuseLoginWall(tab, url, settings, login),
        refuseBotWall(mainFrame, tab.traffic.document?.headers ?? {}, session.warn),
      ]);
    });
  if (settings.waitFor === undefined) return refuseWalls();

  await retryIfReplaced(session, () => refuseLoginWall(tab, url, settings, login));
  // A bot check may let the page through while we wait. If it does not, it is the better explanation.
  const hasMatched = await waitForMatch(session, settings.waitFor, {});
  if (hasMatched) await settleAndScroll(tab, session);
  await refuseWalls();
  if (hasMatched) return;
  const message = `Nothing matched ${settings.waitFor} within ${settings.timeoutSeconds} s. Check --wait-for, or raise --timeout.`;
  throw new CheckCssError('wait-failed', message);
}

/** The steps that are for this page, each with its index among all. */
export function stepsOn(url: string, steps: Step[]): [number, Step][] {
  return [...steps.entries()].filter(([, { on }]) => on === undefined || matchesPattern(on, new URL(url)));
}

/** Rebuilds a recorded state in Chrome, whichever browser the view names, and calls `inspect`. */
export async function visitState<Result>(
  request: Omit<VisitRequest, 'url'>,
  state: RecordedState,
  inspect: (session: Session) => Promise<Result>,
): Promise<Result> {
  // Only its stylesheets could need the login, so it does without one that fails.
  const login = await loginStateFor(request.settings, request.runId, request).catch((thrown: unknown): LoginState => {
    if (thrown instanceof CheckCssError && thrown.code === 'login-failed') return {};
    throw thrown;
  });
  if (login.state) request.onSession?.(login.state);
  const view = { ...request.view, browser: 'chrome' } as const;
  return inSession({ ...request, view, state: login.state, keptTabs: undefined }, async (session) => {
    await rebuild(session, state);
    return inspect(session);
  });
}

/** Loads a page in one browser and viewport, logged in, and calls `inspect` when it is loaded and after each step. */
export async function visit<Result>(
  request: VisitRequest,
  inspect: (session: Session, state: PageState) => Promise<Result>,
): Promise<{ results: [Result, ...Result[]]; warnings: Session['warnings'] }> {
  const { url, settings, runId } = request;
  const login = await loginStateFor(settings, runId, request);
  if (login.state) request.onSession?.(login.state);
  if (login.pages) request.onLoginPages?.(login.pages);
  await refuseExpiredLogin(login.state?.cookies ?? [], url);
  const ownSteps = stepsOn(url, settings.steps);

  return inSession({ ...request, state: login.state }, async (session) => {
    session.tab.traffic.onScript = request.onScript;
    if (!session.isLoaded) await loadRequestedPage(session, url, settings, login);
    await request.keptTabs?.onReady?.(session);
    // A page that was kept open has had its steps.
    const steps = session.isLoaded ? [] : ownSteps;
    const results: [Result, ...Result[]] = [await inspect(session, { isLast: steps.length === 0 })];
    for (const [index, step] of steps) {
      const state = { stepNumber: index + 1, isLast: step === steps.at(-1)?.[1] };
      if (await runStep(session, step, `Step ${state.stepNumber}`)) results.push(await inspect(session, state));
    }
    return { results, warnings: [...session.warnings, ...(await limitationsOf(session.tab))] };
  });
}

async function limitationsOf(tab: Tab): Promise<Notice[]> {
  const { limitations, sharedWorkerLimitation } = tab;
  if (!sharedWorkerLimitation) return limitations;
  const frames = await tab.frames().catch(() => []);
  return (await anyFrameSays(frames, 'shares-workers')) ? [...limitations, sharedWorkerLimitation] : limitations;
}
