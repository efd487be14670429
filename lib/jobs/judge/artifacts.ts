// Gathers all that a page's stylesheets are judged on.
import type { GatherContext } from '../../page/gather/context.ts';
import { type EvidenceSettings, type GatheredEvidence, gatherEvidence } from '../../page/gather/evidence/evidence.ts';
import { unreachedStylesheet } from '../../page/gather/failed-resources.ts';
import { gatherLateStylesheets } from '../../page/gather/stylesheets/late-stylesheets.ts';
import { gatherMarkupReferences } from '../../page/gather/stylesheets/markup-references.ts';
import {
  gatherInsertedRules,
  gatherStylesheets,
  gatherUnlinked,
  type PlacedStylesheet,
} from '../../page/gather/stylesheets/stylesheets.ts';
import { type SurveyedFrames, surveyFrames } from '../../page/gather/survey.ts';
import { type Gathered, gathering } from '../../page/gather/gathered.ts';
import type { PageSettings } from '../../contracts/request/page-settings.ts';

export type ArtifactSettings = EvidenceSettings & Pick<PageSettings, 'css' | 'swaps'>;

export interface Artifacts {
  frames: SurveyedFrames;
  stylesheetsByFrame: PlacedStylesheet[][];
  /** Those that the page has not loaded, but could. */
  lateStylesheets: PlacedStylesheet[];
  evidence: GatheredEvidence;
  /** The keys of the keyframes, fonts and custom properties that markup names. */
  markupReferences: number[];
  /** The address of a stylesheet that the audit did not get, and a visitor might. */
  unreached?: string;
}

export function gatherArtifacts(settings: ArtifactSettings, context: GatherContext): Promise<Gathered<Artifacts>> {
  return gathering(async (notes) => {
    const frames = await notes.take(surveyFrames(context.page));
    if (frames.some(({ survey }) => survey.hasTooManyStylesheets)) {
      const message = 'More stylesheets came and went on the page than are remembered.';
      notes.gap({ code: 'limit-exceeded', message });
    }
    const listing = Promise.all(frames.map((frame) => notes.take(gatherStylesheets(frame, settings.css, context))));
    const evidence = await notes.take(gatherEvidence(frames, settings, context, listing));
    const listed = await listing;
    const insertsRules = evidence.index.does('inserts-rules') !== undefined || context.recording?.state !== undefined;
    const stylesheetsByFrame = await Promise.all(
      frames.map(async (frame, index) => {
        const own = listed[index] ?? [];
        const inserted = insertsRules ? await notes.take(gatherInsertedRules(own, frame, context)) : [];
        const swapped = settings.swaps.map(({ text }) => text);
        return [...own, ...inserted, ...(await notes.take(gatherUnlinked(swapped, own, frame, context)))];
      }),
    );
    const [lateStylesheets, markupReferences] = await Promise.all([
      notes.take(gatherLateStylesheets(evidence, stylesheetsByFrame.flat(), frames[0], context)),
      notes.take(gatherMarkupReferences(evidence.documentsByFrame.flat(), context)),
    ]);
    const unreached = unreachedStylesheet(context.page.resources);
    return { frames, stylesheetsByFrame, lateStylesheets, markupReferences, unreached, evidence };
  });
}
