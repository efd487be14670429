// Gathers the stylesheets that a page has not loaded but could: in `<noscript>`, or after a click. Where another page
// loads one, its rules must not be called unused on that page's word alone.
import { deservesCredentials, type Wanted } from '../../../evidence/addresses/wanted.ts';
import type { Notice } from '../../../contracts/results/notice.ts';
import type { GatherContext } from '../context.ts';
import { fetchBatches } from '../files/fetch-batches.ts';
import { fetchFile, nameOfFile, readFailureNotices } from '../files/files.ts';
import { type Gathered, gathering, type Notes } from '../gathered.ts';
import { DOCUMENT_PLACE, type PlacedStylesheet, placeStylesheets } from './stylesheets.ts';
import type { SurveyedFrame } from '../survey.ts';
import type { FrameDocument } from '../evidence/documents.ts';
import type { GatheredEvidence } from '../evidence/evidence.ts';
import { importedAddresses } from '../../../css/scan.ts';
import { isActingUrl } from '../../../urls/acting-url.ts';

/**
 * @limit css Stylesheets that a page could load later: {MAX_LATE_STYLESHEETS}, then `limit-exceeded`. Of guessed ones,
 * {MAX_GUESSED_STYLESHEETS} are tried.
 */
const MAX_LATE_STYLESHEETS = 3000;
const MAX_GUESSED_STYLESHEETS = 500;

type Named = [url: string, wanted: Wanted];

/** Guesses have a limit of their own, so that they crowd out none that the page plainly would load. */
function withinLimits(wanted: Named[], notes: Notes): Named[] {
  const plain = wanted.filter(([, each]) => deservesCredentials(each));
  const guessed = wanted.filter(([, each]) => !deservesCredentials(each));
  const tooMany = (most: number): Notice => ({
    code: 'limit-exceeded',
    message: `The page names more than ${most} stylesheets that it has not loaded. The rest were not judged against it.`,
  });
  if (plain.length > MAX_LATE_STYLESHEETS) notes.gap(tooMany(MAX_LATE_STYLESHEETS));
  else if (guessed.length > MAX_GUESSED_STYLESHEETS) notes.warn(tooMany(MAX_GUESSED_STYLESHEETS));
  return [...plain.slice(0, MAX_LATE_STYLESHEETS), ...guessed.slice(0, MAX_GUESSED_STYLESHEETS)];
}

/** What each `<style>` imports, also one in `<noscript>` or a `<template>`, where the browser has not followed it. */
function importsOfMarkup(documents: FrameDocument[]): Named[] {
  return documents.flatMap(({ markup, baseUrl }) =>
    [...markup.styles].flatMap(importedAddresses).flatMap((address): Named[] => {
      const url = URL.parse(address, baseUrl);
      if (!url?.protocol.startsWith('http') || isActingUrl(url)) return [];
      const named = { path: address, urls: [url.href], namedBy: baseUrl, family: address };
      return [[url.href, { ...named, kind: 'stylesheet', basis: 'loaded', isCertain: false }]];
    }),
  );
}

/** Takes what the page's scripts and markup name. Another site is asked only if the page asked it too. */
export function gatherLateStylesheets(
  { stylesheetsByUrl, documentsByFrame }: GatheredEvidence,
  loaded: PlacedStylesheet[],
  frame: SurveyedFrame,
  context: GatherContext,
): Promise<Gathered<PlacedStylesheet[]>> {
  return gathering(async (notes) => {
    const named = new Map<string, Wanted>([...stylesheetsByUrl, ...importsOfMarkup(documentsByFrame.flat())]);
    const loadedUrls = new Set(loaded.flatMap(({ url }) => url ?? []));
    const requestedUrls = context.page.resources.map(({ url }) => url);
    const origins = new Set([frame.frame.url, ...requestedUrls].map((url) => URL.parse(url)?.origin));
    const wanted = [...named]
      .filter(([url]) => !loadedUrls.has(nameOfFile(url)) && origins.has(URL.parse(url)?.origin))
      .sort(([a], [b]) => (a < b ? -1 : 1));
    const sheets = new Map<string, PlacedStylesheet>();
    for (const batch of fetchBatches(withinLimits(wanted, notes))) {
      const placing = batch.map(async ([href, each]) => {
        const asking = { ...context, isAnonymous: !deservesCredentials(each) };
        const file = requestedUrls.includes(href) ? undefined : await fetchFile(href, asking);
        if (!file || 'body' in file) {
          // Many addresses are guesses, so one that leads nowhere is not worth a word.
          const placed = await placeStylesheets([{ href, places: [DOCUMENT_PLACE] }], [], frame, asking);
          return placed.open().value;
        }
        if (each.basis === 'mentioned') return [];
        const isGuess = each.urls.length > 1;
        if (!isGuess) notes.add({ gaps: readFailureNotices('stylesheet', href, file, context.page).gaps });
        if (file.why === 'refused')
          notes.warn({ code: 'request-withheld', message: `${nameOfFile(href)} was not read. ${file.detail}` });
        return [];
      });
      for (const sheet of (await Promise.all(placing)).flat()) sheets.set(sheet.id, sheet);
    }
    return [...sheets.values()].filter(({ url }) => url !== null && !loadedUrls.has(url));
  });
}
