// One load of one side, in a tab beside the page's own, which follows it from step to step.
import { CheckCssError } from '../../../contracts/errors.ts';
import type { RecordedState } from '../../../contracts/recording.ts';
import type { Step } from '../../../contracts/request/steps.ts';
import type { Notice } from '../../../contracts/results/notice.ts';
import type { View } from '../../../contracts/results/page-result.ts';
import type { OpenPage } from '../../../browser/engine.ts';
import { holdVisit } from '../../../browser/held-visit.ts';
import { openPage, type Session } from '../../../browser/session.ts';
import { runStep } from '../../../browser/steps/run-step.ts';
import type { PageInvocation } from '../../../page/inspection.ts';
import type { SideVisit } from './side-visits.ts';

export interface SideLoad {
  /** Waits for the page, and does the steps up to that one, within its own `--timeout`. */
  reach(stepNumber: number | undefined): Promise<void>;
  /** The secrets then know the page's cookies and tokens. */
  lend<Value>(use: (session: Session, page: OpenPage) => Promise<Value>): Promise<Value>;
  close(): Promise<Notice[]>;
}

async function refusePassword(session: Session, { type }: Step, name: string): Promise<void> {
  if (type === undefined) return;
  const { frames } = await openPage(session);
  const found = await Promise.all(
    frames.map((frame) => frame.call('hasMatch', `:is(${type})[type=password i]`, false)),
  );
  if (found.includes(true))
    throw new CheckCssError(
      'step-failed',
      `${name} types a password, which goes only to the "origins" of the config file.`,
    );
}

export function loadSide(
  { url, settings, steps, getsSecrets }: SideVisit,
  { view, runId, loadsLazyImages }: { view: View; runId: string | undefined; loadsLazyImages: boolean },
  { guard, signal, secrets }: PageInvocation,
  state?: RecordedState,
): SideLoad {
  const onSession = secrets.addSession.bind(secrets);
  const held = holdVisit({ url, settings, view, runId, guard, signal, loadsLazyImages, onSession }, state);
  let doneNumber = 0;
  async function runSteps(session: Session, lastNumber: number): Promise<void> {
    for (const [index, step] of steps.filter(([at]) => at >= doneNumber && at < lastNumber)) {
      doneNumber = index + 1;
      if (!getsSecrets) await refusePassword(session, step, `Step ${doneNumber}`);
      await runStep(session, step, `Step ${doneNumber}`);
    }
  }
  return {
    reach: (stepNumber = 0) => held.use((session) => runSteps(session, stepNumber), { isTimed: true }),
    lend: (use) =>
      held.use(async (session) => {
        const page = await openPage(session);
        await secrets.addCookiesOf(session.tab);
        secrets.addTokensOf(page.frames.map((frame) => frame.url));
        return use(session, page);
      }),
    close: () => held.close(),
  };
}
