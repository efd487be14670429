// Finds what becomes of each declaration on a loaded page's matches:
//
//     read the stylesheets -> add their twins -> read at rest -> plan states, read in each, and again -> put the page back
import type { BaseMedia } from '../../../css/states/media.ts';
import { type Pause, takingTurns } from '../../../css/take-turns.ts';
import { readCascades } from '../../../page/cascades/page-stylesheets.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import type { EvidenceSettings } from '../../../page/gather/evidence/evidence.ts';
import { type Gathered, gathering } from '../../../page/gather/gathered.ts';
import { Poses } from '../../../page/states/poses.ts';
import { noteMissedAnswers } from '../../../page/states/script-switch.ts';
import { scriptedNames } from '../../../page/states/scripted-names.ts';
import { openStage, type Stage } from '../../../page/states/stage.ts';
import { AT_REST, type PageState } from '../../../page/states/state.ts';
import { formatCount } from '../../../text/figures.ts';
import { findingsOf } from './fates.ts';
import { type FrameTracing, MAX_MATCHES, traceFrame } from './frame-tracing.ts';
import { type Attempt, giveUpOn, hasWon, planRound } from './plan.ts';
import type { ElementFates } from './tally.ts';

/** @limit counting Explained states of a page: {MAX_STATES}, then `limit-exceeded`. */
const MAX_STATES = 500;
const MAX_ROUNDS = 12;

export interface ExplainRequest {
  base: BaseMedia;
  /** When to try no further state, by `performance.now()`. */
  untilMs: number;
  evidence: EvidenceSettings;
}

/** False if a limit ended it. What was left open then counts as untried. */
async function tryStates(tracings: FrameTracing[], stage: Stage, untilMs: number, pause: Pause): Promise<boolean> {
  const read = (state: PageState): Promise<unknown> => Promise.all(tracings.map((tracing) => tracing.read(state)));
  const poses = new Poses<Attempt>();
  let [stateCount, isWhole] = [0, true];
  await read(AT_REST);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    for (const tracing of tracings) {
      for (const _ of planRound(
        { ...(await tracing.planning(() => stage.enter(AT_REST))), poses },
        tracing.groups,
        round === 0,
      )) {
        await pause();
        if (performance.now() < untilMs) continue;
        for (const { groups } of tracings) giveUpOn(groups);
        return false;
      }
    }
    const states = poses.take();
    if (states.length === 0 && round > 0) break;
    for (const { concerns, ...state } of states) {
      const open = [...concerns].filter((attempt) => !hasWon(attempt));
      if (open.length === 0) continue;
      if (++stateCount > MAX_STATES || round === MAX_ROUNDS - 1 || performance.now() > untilMs) {
        for (const { member, entry } of open) findingsOf(member.findings, entry).isUntried = true;
        isWhole = false;
        continue;
      }
      await stage.enter(state);
      await read(state);
    }
  }
  return isWhole;
}

function fatesOf(tracings: FrameTracing[], { page }: GatherContext): ElementFates[] {
  return tracings.flatMap(({ frame, groups }) => {
    const path = URL.parse(frame.url)?.pathname;
    const twinCount = page.frames.slice(0, page.frames.indexOf(frame)).filter(({ url }) => url === frame.url).length;
    return groups.flatMap(({ members, selectorIndex }) =>
      members.map(({ match, findings }) => ({
        key: `${path} ${twinCount} ${match.key}`,
        selectorIndex,
        fates: [...findings].map(([{ ref }, { winsIn, winsHiddenIn, reason, overriddenBy, isUntried }]) => [
          ref,
          { winsIn, winsHiddenIn, reason, overriddenBy, isUntried },
        ]),
      })),
    );
  });
}

/** The matches are those that the count has just found. Leaves the page as it was, but for its transitions, which are ended. */
export function explainPage(context: GatherContext, request: ExplainRequest): Promise<Gathered<ElementFates[]>> {
  return gathering(async (notes) => {
    const { page, tab, cache, signal } = context;
    const { frames } = page;
    const counts = await Promise.all(frames.map((frame) => frame.call('matchCount')));
    if (counts.every((count) => count === 0)) return [];
    if (counts.some((count) => count > MAX_MATCHES)) {
      const message = `Only the first ${formatCount(MAX_MATCHES)} matches in a frame were explained. Try a selector with fewer.`;
      notes.gap({ code: 'limit-exceeded', message });
    }
    noteMissedAnswers(page, notes);
    const stage = openStage(tab, frames);
    const scripts = await notes.take(scriptedNames(request.evidence, context));
    const enabled = (await notes.take(readCascades(context))).filter(({ isEnabled }) => isEnabled);
    try {
      const tracings: FrameTracing[] = [];
      for (const [frameIndex, frame] of frames.entries()) {
        if (counts[frameIndex] === 0) continue;
        const cascades = enabled.filter((cascade) => cascade.frame === frame);
        tracings.push(await traceFrame(frame, { frameIndex, cascades, scripts, base: request.base, cache }));
      }
      if (!(await tryStates(tracings, stage, request.untilMs, takingTurns(signal)))) {
        const why =
          performance.now() > request.untilMs
            ? 'time ran out. --timeout allows longer'
            : 'there are too many on one page. Try a selector with fewer matches';
        notes.gap({ code: 'limit-exceeded', message: `Not all states that the declarations need were tried: ${why}.` });
      }
      return fatesOf(tracings, context);
    } finally {
      await Promise.allSettled(frames.map((frame) => frame.call('stopTracing')));
      await stage.close();
    }
  });
}
