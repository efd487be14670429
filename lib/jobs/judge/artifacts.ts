// Gathers all that a page's stylesheets are judged on.
import type { GatherContext } from '../../page/gather/context.ts';
import { type GatheredEvidence, gatherEvidence } from '../../page/gather/evidence/evidence.ts';
import { gatherLateStylesheets } from '../../page/gather/stylesheets/late-stylesheets.ts';
import { gatherMarkupReferences } from '../../page/gather/stylesheets/markup-references.ts';
import {
  gatherInsertedRules,
  gatherStylesheets,
  type PlacedStylesheet,
} from '../../page/gather/stylesheets/stylesheets.ts';
import { type SurveyedFrames, surveyFrames } from '../../page/gather/survey.ts';

export interface Artifacts {
  frames: SurveyedFrames;
  stylesheetsByFrame: PlacedStylesheet[][];
  /** Those that the page has not loaded, but could. */
  lateStylesheets: PlacedStylesheet[];
  evidence: GatheredEvidence;
  /** The keys of the keyframes, fonts and custom properties that markup names. */
  markupReferences: number[];
}

export async function gatherArtifacts(context: GatherContext): Promise<Artifacts> {
  const frames = await surveyFrames(context);
  if (frames.some(({ survey }) => survey.hasTooManyStylesheets)) {
    const message = 'More stylesheets came and went on the page than are remembered.';
    context.gaps.push({ code: 'limit-exceeded', message });
  }
  const listing = Promise.all(frames.map((frame) => gatherStylesheets(frame, context)));
  const evidence = await gatherEvidence(frames, context, listing);
  const listed = await listing;
  const insertsRules = evidence.index.does('inserts-rules') !== undefined;
  const stylesheetsByFrame = await Promise.all(
    frames.map(async (frame, index) => {
      const own = listed[index] ?? [];
      return insertsRules ? [...own, ...(await gatherInsertedRules(own, frame, context))] : own;
    }),
  );
  const [lateStylesheets, markupReferences] = await Promise.all([
    gatherLateStylesheets(evidence.stylesheetsByUrl, stylesheetsByFrame.flat(), frames[0], context),
    gatherMarkupReferences(evidence.documentsByFrame.flat(), context),
  ]);
  return { frames, stylesheetsByFrame, lateStylesheets, markupReferences, evidence };
}
