// Swaps other CSS into a loaded page and finds what that changes, for `--swap` and for the check of `prune`:
//
//     load copies -> find the edits -> plan states -> in each: read, switch, read again -> put the page back
//
// One load serves both sides, so a page that differs from load to load is no difference.
import type { EditOutcome } from '../../contracts/results/change.ts';
import type { PageSettings, Viewport } from '../../contracts/request/page-settings.ts';
import type { TabFrame } from '../../browser/engine.ts';
import type { EvidenceSettings } from '../../page/gather/evidence/evidence.ts';
import { type Gathered, gathering } from '../../page/gather/gathered.ts';
import { type Concern, exploreStates, type Shortfall } from '../../page/states/explore.ts';
import { noteMissedAnswers } from '../../page/states/script-switch.ts';
import { swappingOf } from '../../page/states/stage.ts';
import type { FrameComparison } from './in-page/style-differences.ts';
import { withDeadline } from '../../browser/deadline.ts';
import type { GatherContext } from '../../page/gather/context.ts';
import { tellCauses } from './causes/tell-causes.ts';
import type { EditSet } from './edit-set.ts';
import { withShortfall } from './edit-outcomes.ts';
import { differs, type Replacer, swapIn } from './swap-in.ts';
import { type FrameWatch, watchRules } from './watch-rules.ts';
import { isCompared } from '../../page/cascades/in-page/pseudo-elements.ts';

const FONT_LIMIT_MS = 5000;
/**
 * The share of the page's remaining time that further states may take.
 * @limit changes Time for states: {TIME_SHARE} of what `--timeout` leaves, then `limit-exceeded`.
 */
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
  /** Without it, no state is staged that takes a script. */
  evidence?: EvidenceSettings;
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

function compareInStates(
  context: GatherContext,
  watches: FrameWatch[],
  { viewport, colorScheme, deadlineMs, evidence, onState }: CompareRequest,
): Promise<Gathered<Map<Concern, Shortfall>>> {
  const untilMs = performance.now() + (deadlineMs - performance.now()) * TIME_SHARE;
  const request = { frames: watches, base: { ...viewport, colorScheme }, untilMs, evidence, isCompared };
  return exploreStates(context, request, async ({ label }, only) => {
    const comparisons = await Promise.all(
      watches.map(async ({ frame, compare }) => ({ ...(await compare(label === '', only)), frame })),
    );
    await onState({ label, comparisons });
    // An element that has changed needs no further state to prove it.
    return Promise.all(
      context.page.frames.map(async (frame) => {
        const keys = comparisons.find((each) => each.frame === frame)?.changedKeys ?? [];
        return keys.length > 0 ? frame.call('numbersOfKeys', keys) : [];
      }),
    );
  });
}

/** Leaves the page as it was, but for its animations, which are ended. */
export function compareSwapped(context: GatherContext, request: CompareRequest): Promise<Gathered<EditOutcomes[]>> {
  return gathering(async (notes) => {
    const swapping = swappingOf(context.tab);
    const { frames } = context.page;
    noteMissedAnswers(context.page, notes);
    try {
      const cascades = await notes.take(swapIn(context, swapping, request.replacer));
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
      await Promise.all(editedFrames.map((frame) => tellCauses(frame, cascades, context.cache)));
      // Sizes in `ch` and `ex` depend on the fonts, and comparing cannot wait for them.
      if (edited.some(({ after }) => after.some(({ text }) => /\d(ch|ex|cap|ic|lh)\b/.test(text)))) {
        for (const side of ['after', 'before'] as const) await showSide(editedFrames, side);
      }
      const shortfalls = await notes.take(compareInStates(context, watches, request));
      return watches.flatMap(({ editSets, outcomeOf }) =>
        editSets.map((editSet) => ({
          editSet,
          outcomes: editSet.edits.map((edit) => withShortfall(outcomeOf(edit), shortfalls.get(edit))),
        })),
      );
    } finally {
      await Promise.allSettled(frames.map((frame) => frame.call('removeCopies')));
    }
  });
}
