import { setTimeout as sleep } from 'node:timers/promises';
import { CheckCssError, messageOf } from '../../contracts/errors.ts';
import { ACTIONS, selectorOf, type Step, TEXT_NOT_STORED } from '../../contracts/request/steps.ts';
import { intersect } from '../boxes.ts';
import type { OpenPage, TabFrame } from '../engine.ts';
import { settleAndScroll, load } from '../loading/load.ts';
import { ownFrames } from '../loading/own-frames.ts';
import { measurePage, revealFrames } from '../layout.ts';
import { openPage, type Session } from '../session.ts';
import { nextFrame, nextFrameOfTab } from '../loading/settle.ts';

/**
 * @limit pages Waiting for a step's element: {TARGET_LIMIT_MS}, then `step-failed`. `waitFor` has all of `--timeout`.
 */
const TARGET_LIMIT_MS = 10_000;
const POLL_MS = 50;
/** Looking for new closed shadow roots reads the whole document. */
const POLLS_PER_SHADOW_ROOT_SEARCH = 10;
/** Waiting ends this long before the page's time does, so that the error can name what was waited for. */
const RESERVE_MS = 300;

const OBSTACLES = {
  absent: 'nothing matches it',
  hidden: 'its matches are hidden',
  disabled: 'it is disabled',
  covered: 'another element covers it',
};

/** Asks until there is an answer or the time is up. A page that is being replaced has no answer yet. */
async function poll<Answer>(
  session: Session,
  limitMs: number,
  ask: (frames: OpenPage['frames']) => Promise<Answer | undefined>,
): Promise<Answer | undefined> {
  const untilMs = Math.min(performance.now() + limitMs, session.deadlineMs - RESERVE_MS);
  for (let polls = 0; ; polls++, await sleep(POLL_MS, undefined, { signal: session.signal })) {
    const finding =
      polls % POLLS_PER_SHADOW_ROOT_SEARCH === 0
        ? openPage(session).then(({ frames }) => frames)
        : ownFrames(session.tab);
    const answer = await finding.then(ask).catch(() => undefined);
    if (answer !== undefined || performance.now() >= untilMs) return answer;
  }
}

/** Says whether a match came within the limit and the page's time. */
export async function waitForMatch(
  session: Session,
  selector: string,
  { visible = false, limitMs = Infinity },
): Promise<boolean> {
  const found = await poll(session, limitMs, async (frames) => {
    const answers = await Promise.all(frames.map((frame) => frame.call('hasMatch', selector, visible)));
    return answers.includes(true) || undefined;
  });
  return found === true;
}

/** The frame that holds the target and the point to aim at, or what is in the way. */
async function findTarget(
  session: Session,
  selector: string,
  limitMs: number,
): Promise<{ frame: TabFrame; x: number; y: number } | string> {
  let obstacle = OBSTACLES.absent;
  const found = await poll(session, limitMs, async (frames) => {
    for (const frame of frames) {
      const state = await frame.call('aim', selector);
      if (state === 'ready') {
        await revealFrames(frame, frames);
        await nextFrame(frames[0]);
        const { marks, viewport } = await measurePage(frames);
        const box = intersect(marks.find((mark) => mark.frame === frame)?.visibleBox, viewport);
        if (box) return { frame, x: box[0] + box[2] / 2, y: box[1] + box[3] / 2 };
      }
      if (state !== 'absent') obstacle = OBSTACLES[state === 'ready' ? 'hidden' : state];
    }
    return undefined;
  });
  return found ?? obstacle;
}

/** Says whether the step was done. What stops it is thrown. */
async function act(session: Session, step: Step): Promise<boolean> {
  const { tab } = session;
  if (step.goTo !== undefined) {
    const { url } = await (await tab.frames())[0].call('identity');
    const target = URL.parse(step.goTo, url);
    if (!target || !/^https?:$/.test(target.protocol)) throw new Error('it is no http or https URL');
    await load(tab, target.href, session);
    return true;
  }
  const { document } = tab.traffic;
  // The page has settled, so an optional step's element is there now or not at all.
  const limitMs = step.optional ? 0 : step.waitFor === undefined ? TARGET_LIMIT_MS : Infinity;
  if (step.press !== undefined) await tab.press([step.press]);
  else if (step.waitFor !== undefined) {
    if (!(await waitForMatch(session, step.waitFor, { visible: true, limitMs }))) {
      if (step.optional) return false;
      throw new Error('no match became visible in the time that --timeout allows');
    }
  } else {
    const target = await findTarget(session, selectorOf(step) ?? '', limitMs);
    if (typeof target === 'string') {
      if (step.optional) return false;
      throw new Error(target);
    }
    if (step.value === undefined) await tab.point(target.x, target.y, step.hover === undefined);
    else if (!(await target.frame.call('chooseOption', step.value))) throw new Error('it is no list with that option');
    if (step.text === TEXT_NOT_STORED)
      throw new Error('a stored run does not keep what was typed, so pass its --config');
    if (step.text !== undefined) {
      await target.frame.call('selectTargetText');
      await tab.press(
        step.text === '' ? ['Backspace'] : Array.from(step.text, (key) => (key === '\n' ? 'Enter' : key)),
      );
    }
  }
  await nextFrameOfTab(tab);
  // Scrolling through the same document would close what the step has opened.
  await settleAndScroll(tab, session, { scrolledDocument: document });
  return true;
}

/** Does one step, and waits for the page to settle. `name` is what an error calls it. Says whether it was done. */
export async function runStep(session: Session, step: Step, name: string): Promise<boolean> {
  try {
    return await act(session, step);
  } catch (thrown) {
    if (session.signal.aborted || (thrown instanceof CheckCssError && thrown.isRetryable)) throw thrown;
    const action = ACTIONS.find((each) => step[each] !== undefined);
    // What is typed may be a secret, and so may a query.
    const object = selectorOf(step) ?? step.press ?? step.goTo?.replace(/\?.*|[^/]*@/g, '');
    const why = messageOf(thrown).replace(/\.?$/, '.');
    throw new CheckCssError('step-failed', `${name} (${action} ${object}) failed: ${why}`, { cause: thrown });
  }
}
