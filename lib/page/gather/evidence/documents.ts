// Reads a frame's markup, as it was served and as it is rendered now.
import { type MarkupAnalysis, analyzeMarkup } from '../../../evidence/markup/analyze-markup.ts';
import { hasArrived, nameOfFile, readResource, textOf, withoutFragment } from '../files/files.ts';
import { type GatherContext, offTheClock } from '../context.ts';
import type { SurveyedFrame } from '../survey.ts';

export interface FrameDocument {
  file: string;
  baseUrl: string;
  isAsServed: boolean;
  markup: MarkupAnalysis;
}

async function servedDocument({ frame, survey }: SurveyedFrame, context: GatherContext): Promise<FrameDocument[]> {
  const { resources, frames } = context.page;
  const documents = resources.filter((resource) => resource.type === 'document' && hasArrived(resource));
  // A script may have changed the address that the main frame shows.
  const resource =
    frame === frames[0]
      ? documents[0]
      : documents.findLast(({ finalUrl }) => withoutFragment(finalUrl) === withoutFragment(frame.url));
  const file = resource && (await readResource(resource, context));
  if (!resource || !file || 'why' in file) return [];
  const markup = await offTheClock(context, () => analyzeMarkup(textOf(file)));
  return [{ file: nameOfFile(resource.finalUrl), baseUrl: survey.baseUrl, isAsServed: true, markup }];
}

/** `known` is the frame's markup, if it has been read already. */
async function renderedDocument(
  { frame, survey }: SurveyedFrame,
  served: FrameDocument | undefined,
  context: GatherContext,
  known?: string,
): Promise<FrameDocument> {
  const file = `${served?.file ?? nameOfFile(frame.url)} (as rendered)`;
  const html = known ?? (await frame.call('renderedMarkup'));
  return {
    file,
    baseUrl: survey.baseUrl,
    isAsServed: false,
    markup: await offTheClock(context, () => analyzeMarkup(html)),
  };
}

/** The HTML as served and, if a script may have changed it, as rendered. */
export async function gatherDocuments(frame: SurveyedFrame, context: GatherContext): Promise<FrameDocument[]> {
  const { frames, renderedHtml } = context.page;
  const served = context.recording?.state ? [] : await servedDocument(frame, context);
  const isUnscripted = served.some(({ markup }) => markup.scripts.length === 0 && !markup.nameCounts.has('tag script'));
  if (isUnscripted && frames.length === 1) return served;
  return [...served, await renderedDocument(frame, served[0], context, renderedHtml.get(frame.frame))];
}

/** Reads the rendered HTML again, after a late script has run. */
export async function refreshDocuments(
  frame: SurveyedFrame,
  documents: FrameDocument[],
  context: GatherContext,
): Promise<FrameDocument[]> {
  const served = documents.filter(({ isAsServed }) => isAsServed);
  return [...served, await renderedDocument(frame, served[0], context)];
}

/** The names that fewer elements have now than in the HTML as served, by `nameKey`. */
export function namesLostSinceServed([served, rendered]: FrameDocument[]): string[] {
  if (!served || !rendered) return [];
  return [...served.markup.nameCounts].flatMap(([key, count]) =>
    count > (rendered.markup.nameCounts.get(key) ?? 0) ? [key] : [],
  );
}
