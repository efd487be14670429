// Gives a swapped frame the rules by which it names the causes of its changes.
import type { TabFrame } from '../../../browser/engine.ts';
import type { Artifact, RunCache } from '../../../cache/run-cache.ts';
import { declarationsOf } from '../../../page/cascades/page-stylesheets.ts';
import type { SwappedCascade } from '../swap-in.ts';
import { causeRulesOf } from './cause-rules.ts';

const CAUSE_RULES: Artifact<ReturnType<typeof causeRulesOf>> = { name: 'cause-rules' };
const BYTES_PER_EDIT = 2000;

export async function tellCauses(frame: TabFrame, all: SwappedCascade[], cache: RunCache): Promise<void> {
  const cascades = all.filter((cascade) => cascade.frame === frame && cascade.isEnabled);
  const editSets = [...new Set(cascades.map(({ editSet }) => editSet))];
  const edits = editSets.flatMap((editSet) => editSet.edits);
  const sides = [cascades.flatMap(({ before }) => before), cascades.flatMap(({ after }) => after)];
  const key = [
    ...editSets.map(({ id }) => id),
    ...sides.flat().map(({ textId, atRules }) => textId + atRules.join()),
  ].join();
  const rules = cache.get(CAUSE_RULES, key, (edits.length + 100) * BYTES_PER_EDIT, () =>
    causeRulesOf(
      edits,
      sides.map((side) => declarationsOf(side, cache)),
    ),
  );
  await frame.call('setCauseRules', rules);
}
