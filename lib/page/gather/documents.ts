// Reads a frame's markup, as it was served and as it stands.
import { type MarkupReading, readMarkup } from '../../evidence/markup.ts';
import { hasArrived, nameOfFile, readResource, textOf, withoutFragment } from './files.ts';
import type { Judging, SurveyedFrame } from './survey.ts';

export interface Document {
  file: string;
  baseUrl: string;
  isAsServed: boolean;
  markup: MarkupReading;
}

/** The HTML as served and, if a script may have changed it, as it stands. */
export async function documentsOf({ frame, survey }: SurveyedFrame, judging: Judging): Promise<Document[]> {
  const { resources, frames } = judging.page;
  const documents = resources.filter((resource) => resource.type === 'document' && hasArrived(resource));
  // A script may have changed the address that the main frame shows.
  const resource =
    frame === frames[0]
      ? documents[0]
      : documents.findLast(({ finalUrl }) => withoutFragment(finalUrl) === withoutFragment(frame.url));
  const file = resource && (await readResource(resource, judging));
  const served = file && 'body' in file ? readMarkup(textOf(file)) : undefined;
  const name = nameOfFile(resource?.finalUrl ?? frame.url);
  const { baseUrl } = survey;
  const isStill = served && frames.length === 1 && served.scripts.length === 0 && !served.nameCounts.has('tag script');
  return [
    ...(served ? [{ file: name, baseUrl, isAsServed: true, markup: served }] : []),
    ...(isStill
      ? []
      : [
          {
            file: `${name} (as rendered)`,
            baseUrl,
            isAsServed: false,
            markup: readMarkup(await frame.call('renderedMarkup')),
          },
        ]),
  ];
}

/** The names that fewer elements have now than in the HTML as served, by `nameKey`. */
export function lostBetween([served, rendered]: Document[]): string[] {
  if (!served || !rendered) return [];
  return [...served.markup.nameCounts].flatMap(([key, count]) =>
    count > (rendered.markup.nameCounts.get(key) ?? 0) ? [key] : [],
  );
}
