import { CheckCssError } from '../contracts/errors.ts';
import type { Invocation } from '../contracts/invocation.ts';
import type { View } from '../contracts/page-result.ts';
import type { PageSettings } from '../contracts/page-settings.ts';
import { matchesPattern } from '../urls/url-pattern.ts';
import type { ShellTabs } from './pool/shell-tabs.ts';
import { comeToRest, load } from './loading/load.ts';
import { inSession, type Session } from './session.ts';
import { refuseLoginWall } from './steps/login-wall.ts';
import { type Entry, entryFor } from './steps/login.ts';
import { runStep, waitForMatch } from './steps/run-step.ts';

/** A state that a page is in: as loaded, or after one of its steps. */
export interface Stage {
  /** The step's place among all steps, from 1. Undefined for the page as loaded. */
  stepNumber?: number;
  isLast: boolean;
}

export interface VisitRequest extends Pick<Invocation, 'guard' | 'signal'> {
  url: string;
  settings: PageSettings;
  view: View;
  runId?: string;
  kept?: ShellTabs;
  /** Whether lazy images are worth scrolling for. */
  forImages: boolean;
}

/** Loads a page until it is the one that was asked for, and ready. */
async function arrive(session: Session, url: string, settings: PageSettings, entry: Entry): Promise<void> {
  const { tab } = session;
  await load(tab, url, session);
  await refuseLoginWall(tab, url, settings, entry);
  if (settings.waitFor === undefined) return;
  if (!(await waitForMatch(session, settings.waitFor, {}))) {
    const message = `Nothing matched ${settings.waitFor} within ${settings.timeoutSeconds} s. Check --wait-for, or raise --timeout.`;
    throw new CheckCssError('wait-failed', message);
  }
  await comeToRest(tab, session);
}

/** Takes a page through its stages in one browser and viewport, logged in, and lets `look` see each. */
export async function visit<Seen>(
  request: VisitRequest,
  look: (session: Session, stage: Stage) => Promise<Seen>,
): Promise<{ seen: [Seen, ...Seen[]]; warnings: Session['warnings'] }> {
  const { url, settings, runId } = request;
  const entry = await entryFor(settings, runId, request);
  const ownSteps = [...settings.steps.entries()].filter(
    ([, { on }]) => on === undefined || matchesPattern(on, new URL(url)),
  );

  return inSession({ ...request, state: entry.state }, async (session) => {
    if (!session.isLoaded) await arrive(session, url, settings, entry);
    // A page that was kept open has had its steps.
    const steps = session.isLoaded ? [] : ownSteps;
    const seen: [Seen, ...Seen[]] = [await look(session, { isLast: steps.length === 0 })];
    for (const [index, step] of steps) {
      const stage = { stepNumber: index + 1, isLast: step === steps.at(-1)?.[1] };
      if (await runStep(session, step, `Step ${stage.stepNumber}`)) seen.push(await look(session, stage));
    }
    return { seen, warnings: [...session.warnings, ...session.tab.limitations] };
  });
}
