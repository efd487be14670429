// Keeps track of which of the rules that differ between two sides were in force on either.
import { betterOutcome, type EditOutcome } from '../../../contracts/results/change.ts';
import type { TabFrame } from '../../../browser/engine.ts';
import { keyframesNameOf } from '../../../css/edits/declarations.ts';
import { groupBy } from '../../../collections/maps.ts';
import type { Edit } from '../../../css/edits/find-edits.ts';
import type { Concern, Shortfall } from '../../../page/states/explore.ts';
import type { EditOutcomes } from '../compare-styles.ts';
import { BestOutcomes, firstOutcome, withShortfall } from '../edit-outcomes.ts';
import { watchedRule } from '../watch-rules.ts';
import type { CascadeEdits } from './side-edits.ts';
import type { Side } from './side-visits.ts';

export interface SidesWatch {
  /** The edits to stylesheets that are switched on, by their frames, and under each side's own names. */
  concerns: Record<Side, Map<TabFrame, Edit[]>>;
  /** To be called for a side in each state in which it is compared. */
  inState(side: Side): Promise<void>;
  outcomes(shortfalls: Map<Concern, Shortfall>): EditOutcomes[];
}

interface PlacedEdit {
  edit: Edit;
  frame: TabFrame;
  treeIndexes: number[];
}

function placedOn(side: Side, all: CascadeEdits[]): PlacedEdit[] {
  return all.flatMap(({ cascades: { [side]: cascade }, onSide }) =>
    cascade?.isEnabled ? onSide[side].flatMap((edit) => (edit ? [{ ...cascade, edit }] : [])) : [],
  );
}

const editsAt = (indexes: number[], list: { edit: Edit }[]): Edit[] =>
  indexes.flatMap((index) => list[index]?.edit ?? []);

/** It takes the place of any rules that the frames watch. */
export async function watchSides(all: CascadeEdits[]): Promise<SidesWatch> {
  const placedBySide = { before: placedOn('before', all), after: placedOn('after', all) };
  const outcomes = new BestOutcomes([...placedBySide.before, ...placedBySide.after].map(({ edit }) => edit));

  /** Gives what looks at the frame in one state. */
  async function watchFrame(frame: TabFrame, placed: PlacedEdit[]): Promise<() => Promise<void>> {
    const watched = placed.flatMap(({ edit, treeIndexes }) =>
      edit.subject.resolved ? [{ edit, inPage: watchedRule(edit, edit.subject.resolved, treeIndexes) }] : [],
    );
    const keyframes = placed.flatMap(({ edit }) => {
      const name = keyframesNameOf(edit.subject);
      return name === undefined ? [] : [{ edit, inPage: { name, atRules: edit.subject.atRules } }];
    });
    const rules = watched.map(({ inPage }) => inPage);
    outcomes.note(editsAt(await frame.call('watchRules', rules), watched), 'unsupported');
    return async () => {
      const { matched, inForce, played } = await frame.call(
        'rulesInForce',
        keyframes.map(({ inPage }) => inPage),
      );
      outcomes.note(editsAt(matched, watched), 'condition');
      outcomes.note([...editsAt(inForce, watched), ...editsAt(played, keyframes)], 'tested');
    };
  }

  async function watchSide(side: Side): Promise<{ concerns: Map<TabFrame, Edit[]>; looks: (() => Promise<void>)[] }> {
    const byFrame = [...groupBy(placedBySide[side], ({ frame }) => frame)];
    return {
      concerns: new Map(byFrame.map(([frame, placed]) => [frame, placed.map(({ edit }) => edit)])),
      looks: await Promise.all(byFrame.map(([frame, placed]) => watchFrame(frame, placed))),
    };
  }
  const [before, after] = await Promise.all([watchSide('before'), watchSide('after')]);

  /** Where a rule was in force on both sides, each must have been tried in full. */
  function outcomeOf(edit: Edit, versions: (Edit | undefined)[], shortfalls: Map<Concern, Shortfall>): EditOutcome {
    const seen = versions.flatMap((version) => {
      const outcome = version && outcomes.of(version);
      return outcome ? [{ outcome, final: withShortfall(outcome, shortfalls.get(version)) }] : [];
    });
    const fellShort = seen.find(({ outcome, final }) => outcome === 'tested' && final !== 'tested');
    const unseen = versions.some(Boolean) ? 'disabled' : firstOutcome(edit);
    return fellShort?.final ?? seen.reduce((best, { final }) => betterOutcome(best, final), unseen);
  }

  return {
    concerns: { before: before.concerns, after: after.concerns },
    async inState(side) {
      await Promise.all({ before, after }[side].looks.map((look) => look()));
    },
    outcomes: (shortfalls) =>
      all.map(({ editSet, onSide }) => ({
        editSet,
        outcomes: editSet.edits.map((edit, at) => outcomeOf(edit, [onSide.before[at], onSide.after[at]], shortfalls)),
      })),
  };
}
