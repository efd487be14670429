// A class of a CSS module that no element has yet is known only from the stylesheets.
import type { GatherContext } from '../../page/gather/context.ts';
import type { GatheredEvidence } from '../../page/gather/evidence/evidence.ts';
import { gatherLateStylesheets } from '../../page/gather/stylesheets/late-stylesheets.ts';
import { gatherStylesheets } from '../../page/gather/stylesheets/stylesheets.ts';
import type { SurveyedFrames } from '../../page/gather/survey.ts';

/** The classes in the stylesheets that a page has or could load. A count judges none of these, so it omits their notices. */
export async function styledClasses(
  frames: SurveyedFrames,
  evidence: GatheredEvidence,
  context: GatherContext,
): Promise<string[]> {
  const byFrame = await Promise.all(frames.map((frame) => gatherStylesheets(frame, [], context)));
  const loaded = byFrame.flatMap((sheets) => sheets.open().value);
  const late = await gatherLateStylesheets(evidence, loaded, frames[0], context);
  return [...loaded, ...late.open().value].flatMap(({ analysis }) => [...analysis.classNames]);
}
