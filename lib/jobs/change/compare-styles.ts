// Swaps other CSS into a loaded page and finds what that changes, for `--swap` and for the check of `prune`:
//
//     load copies -> find the edits -> plan states -> in each: read, switch, read again -> put the page back
//
// One load serves both sides, so a page that differs from load to load is no difference.
import type { EditOutcome } from '../../contracts/results/change.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import type { PageSettings, Viewport } from '../../contracts/request/page-settings.ts';
import { type Media, spellMedia } from '../../css/states/media.ts';
import type { Forcing } from '../../css/edits/user-states.ts';
import type { ForcedElement, Swapping, TabFrame } from '../../browser/engine.ts';
import { type Gathered, gathering, type Notes } from '../../page/gather/gathered.ts';
import type { FrameComparison } from './in-page/style-differences.ts';
import { withDeadline } from '../../browser/deadline.ts';
import { nextFrame } from '../../browser/loading/settle.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import type { EditSet } from './edit-set.ts';
import { type PlannedState, planStates } from './plan-states.ts';
import { differs, type Replacer, swapIn } from './swap-in.ts';
import { type FrameWatch, watchRules } from './watch-rules.ts';

const MAX_STATES = 100;
const FONT_LIMIT_MS = 5000;
/** The share of the page's remaining time that further states may take. */
const TIME_SHARE = 0.7;

export interface ComparedState {
  /** Such as `hover, 480px wide`. Empty for the page as it is. */
  label: string;
  comparisons: (FrameComparison & { frame: TabFrame })[];
}

export interface CompareRequest {
  replacer: Replacer;
  viewport: Viewport;
  colorScheme: PageSettings['colorScheme'];
  /** When the page's time is up, by `performance.now()`. */
  deadlineMs: number;
  /** Called while the page is still in that state. */
  onState(state: ComparedState): void | Promise<void>;
}

/** What became of each edit of a set, in its order. */
export interface EditOutcomes {
  editSet: EditSet;
  outcomes: EditOutcome[];
}

/** Shows one side in every frame, with its fonts. */
export async function showSide(frames: TabFrame[], side: 'before' | 'after'): Promise<void> {
  await Promise.all(frames.map((frame) => frame.call('showCopies', side === 'after')));
  await withDeadline(Promise.all(frames.map((frame) => frame.call('loadFonts'))), FONT_LIMIT_MS).catch(() => {});
}

/** Gives a function that puts the page in a state, and does only what differs from the last. */
function stateSetter(swapping: Swapping, frames: TabFrame[]): (media: Media, forcings: Forcing[]) => Promise<void> {
  let [currentMedia, currentForcings]: [Media, Forcing[]] = [{}, []];
  async function forcedIn(frame: TabFrame, forcings: Forcing[]): Promise<ForcedElement[]> {
    if (forcings.length === 0) return [];
    const states = await frame.call('pickForced', forcings);
    return ((await frame.forcedNodeIds?.()) ?? []).map((nodeId, index) => ({ nodeId, states: states[index] ?? [] }));
  }
  return async (media, forcings) => {
    if (forcings !== currentForcings)
      await swapping.force((await Promise.all(frames.map((frame) => forcedIn(frame, forcings)))).flat());
    currentForcings = forcings;
    if (spellMedia(media) === spellMedia(currentMedia)) return;
    currentMedia = media;
    await swapping.emulate(media);
    await Promise.all(frames.slice(0, 1).map(nextFrame));
  };
}

function noteUntried(states: PlannedState[], watches: FrameWatch[], notes: Notes, isPastLimit: boolean): void {
  for (const { rules } of states) for (const watch of watches) watch.noteUntried(rules);
  const why = isPastLimit
    ? `the limit is ${MAX_STATES} for a page. Swap fewer edits at once`
    : 'time ran out. --timeout allows longer';
  notes.gap({ code: 'limit-exceeded', message: `Not all states that the edits need were tried: ${why}.` });
}

async function compareInStates(
  context: GatherContext,
  swapping: Swapping,
  watches: FrameWatch[],
  { viewport, colorScheme, deadlineMs, onState }: CompareRequest,
  notes: Notes,
): Promise<void> {
  const base = { ...viewport, colorScheme };
  const untilMs = performance.now() + (deadlineMs - performance.now()) * TIME_SHARE;
  const setState = stateSetter(swapping, context.page.frames);
  let triedCount = 0;

  async function tryStates(states: PlannedState[]): Promise<boolean> {
    for (const [index, { label, media, forcings }] of states.entries()) {
      if (triedCount === MAX_STATES || (triedCount > 0 && performance.now() > untilMs)) {
        noteUntried(states.slice(index), watches, notes, triedCount === MAX_STATES);
        return false;
      }
      await setState(media, forcings);
      const isFirstState = triedCount++ === 0;
      const comparisons = await Promise.all(
        watches.map(async (watch) => {
          const comparison = await watch.frame.call('compareStyles', watch.compareOptions(isFirstState));
          watch.noteComparison(comparison);
          return { ...comparison, frame: watch.frame };
        }),
      );
      await onState({ label, comparisons });
    }
    return true;
  }

  try {
    const states = planStates(
      watches.flatMap(({ liveRules }) => liveRules),
      base,
    );
    if (!(await tryStates(states))) return;
    // One edit's state can rule out another's: `.item:hover` leaves nothing for `.list:hover .item:not(:hover)`.
    const alone = watches.flatMap((watch) => watch.unmatchedEdits()).flatMap((edit) => planStates([edit], base));
    await tryStates(alone.filter(({ forcings }) => forcings.length > 0));
  } finally {
    await setState({}, []);
  }
}

/** Leaves the page as it was, but for its animations, which are ended. */
export function compareSwapped(context: GatherContext, request: CompareRequest): Promise<Gathered<EditOutcomes[]>> {
  return gathering(async (notes) => {
    const { swapping } = context.tab;
    if (!swapping)
      throw new CheckCssError(
        'invalid-request',
        'Only a Chrome that is driven directly can swap stylesheets. Leave out --webdriver.',
      );
    const { frames } = context.page;
    try {
      const { cascades } = await notes.take(swapIn(context, swapping, request.replacer));
      const edited = cascades.filter(differs);
      const editedFrames = frames.filter((frame) => edited.some((cascade) => cascade.frame === frame));
      if (editedFrames.length === 0) return [];
      const watches = await Promise.all(
        editedFrames.map((frame) =>
          watchRules(
            frame,
            cascades.filter((cascade) => cascade.frame === frame),
            context.cache,
          ),
        ),
      );
      // Sizes in `ch` and `ex` depend on the fonts, and comparing cannot wait for them.
      if (edited.some(({ after }) => after.some(({ text }) => /\d(ch|ex|cap|ic|lh)\b/.test(text)))) {
        for (const side of ['after', 'before'] as const) await showSide(editedFrames, side);
      }
      await compareInStates(context, swapping, watches, request, notes);
      return watches.flatMap(({ editSets, outcomeOf }) =>
        editSets.map((editSet) => ({ editSet, outcomes: editSet.edits.map(outcomeOf) })),
      );
    } finally {
      await Promise.allSettled(frames.map((frame) => frame.call('removeCopies')));
    }
  });
}
