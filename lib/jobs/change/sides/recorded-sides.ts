// A recorded state has the markup of one build. It is rebuilt with the other side's stylesheets too, which tells
// something only if that side could have made the same markup.
import type { OpenPage } from '../../../browser/engine.ts';
import { stemOf } from '../../../css/hashed-file-names.ts';
import { indexFacts } from '../../../evidence/fact-index.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import { hasArrived, nameOfFile } from '../../../page/gather/files/files.ts';
import { surveyFrames } from '../../../page/gather/survey.ts';
import { lostStylesheets, rehashedNames } from '../../../page/recorded/present-build.ts';
import { firstOf } from '../../../text/first-of.ts';
import type { Side } from './side-visits.ts';

const arrivedCount = ({ page }: GatherContext): number =>
  page.resources.filter((each) => each.type === 'stylesheet' && hasArrived(each)).length;

/** The same for two pages whose stylesheets differ in no more than their hashes. */
export function stylesheetNamesOf({ resources }: OpenPage): string {
  const names = resources.flatMap(({ type, url }) =>
    type === 'stylesheet' ? [nameOfFile(url).replace(/.*\//, '')] : [],
  );
  return [...new Set(names)].map(stemOf).sort().join();
}

/** The state's classes that the first side's scripts spell, and the other's no longer do. */
async function namesLeftByScripts({ before, after }: Record<Side, GatherContext>): Promise<string[]> {
  const [old, current] = [before, after]
    .map(({ recording }) => recording?.live.evidence)
    .map((each) => each && indexFacts(each));
  if (!old || !current) return [];
  const [{ survey }] = (await surveyFrames(before.page)).open().value;
  return survey.classes
    .map(([name]) => name)
    .filter((name) => old.scriptsName(name.toLowerCase()) && !current.scriptsName(name.toLowerCase()));
}

/** What the other side lacks of the state that both sides show, if anything. */
export async function lackOfOtherSide(sides: Record<Side, GatherContext>): Promise<string | undefined> {
  const { before, after } = sides;
  const state = after.recording?.state;
  if (!state) return undefined;
  const failed = after.page.resources.filter((each) => each.type === 'stylesheet' && !hasArrived(each));
  const [lost] = [
    ...lostStylesheets(after.page.resources),
    ...(arrivedCount(after) < arrivedCount(before) ? failed.map(({ url }) => url) : []),
  ];
  if (lost !== undefined) return nameOfFile(lost);
  const names = [...(await rehashedNames(state, after)), ...(await namesLeftByScripts(sides))];
  return names.length > 0 ? firstOf([...new Set(names)], 2) : undefined;
}
