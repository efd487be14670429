// Gathers all that a page's stylesheets are judged on.
import type { GatherContext } from './context.ts';
import { type GatheredEvidence, gatherEvidence } from './evidence.ts';
import { gatherLateStylesheets } from './late-stylesheets.ts';
import { gatherMarkupReferences } from './markup-references.ts';
import { gatherInsertedRules, gatherStylesheets, type PlacedStylesheet } from './stylesheets.ts';
import { type SurveyedFrames, surveyFrames } from './survey.ts';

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
