// Gathers the stylesheets that a page has not loaded but could: in `<noscript>`, or after a click. Where another page
// loads one, its rules must not be called unused on that page's word alone.
import type { GatherContext } from './context.ts';
import { fetchBatches } from './fetch-batches.ts';
import { nameOfFile } from './files.ts';
import { DOCUMENT_PLACE, type PlacedStylesheet, placeStylesheets } from './stylesheets.ts';
import type { SurveyedFrame } from './survey.ts';

const MAX_LATE_STYLESHEETS = 500;

/** `urls` are what the page's scripts and markup name. Another site is asked only if the page asked it too. */
export async function gatherLateStylesheets(
  urls: string[],
  loaded: PlacedStylesheet[],
  frame: SurveyedFrame,
  context: GatherContext,
): Promise<PlacedStylesheet[]> {
  const loadedUrls = new Set(loaded.flatMap(({ url }) => url ?? []));
  const requestedUrls = context.page.resources.map(({ url }) => url);
  const origins = new Set([frame.frame.url, ...requestedUrls].map((url) => URL.parse(url)?.origin));
  const wanted = urls.filter((url) => !loadedUrls.has(nameOfFile(url)) && origins.has(URL.parse(url)?.origin)).sort();
  if (wanted.length > MAX_LATE_STYLESHEETS) {
    const message = `The page names more than ${MAX_LATE_STYLESHEETS} stylesheets that it has not loaded. The rest were not judged against it.`;
    context.page.warn({ code: 'limit-exceeded', message });
  }
  // Many addresses are guesses, so one that leads nowhere is not worth a word.
  const quiet = { ...context, gaps: [], page: { ...context.page, warn: (): void => {} } };
  const sheets = new Map<string, PlacedStylesheet>();
  for (const batch of fetchBatches(wanted.slice(0, MAX_LATE_STYLESHEETS))) {
    const found = batch.map((href) => ({ href, places: [DOCUMENT_PLACE] }));
    for (const sheet of await placeStylesheets(found, [], frame, quiet)) sheets.set(sheet.id, sheet);
  }
  return [...sheets.values()].filter(({ url }) => url !== null && !loadedUrls.has(url));
}
