// Gathers all that says how a page could change: its markup, its scripts, and the text that they fetch.
import { importMapEntries } from '../../evidence/addresses.ts';
import { Clues } from '../../evidence/clues.ts';
import type { Source } from '../../evidence/evidence.ts';
import { labelClues, type MarkupReading, readMarkup } from '../../evidence/markup.ts';
import { noteEveryAbility } from '../../evidence/script.ts';
import { noteCodeAsText } from '../../evidence/words.ts';
import type { Resource } from '../engine.ts';
import {
  contentTypeOf,
  hasArrived,
  nameOfFile,
  readResource,
  readStream,
  reportUnread,
  textOf,
  withoutFragment,
} from './files.ts';
import type { Judging, SurveyedFrame, SurveyedFrames } from './judging.ts';
import { gatherLazyFiles, type Referrer } from './lazy-files.ts';
import { readingOf, readingOfFile } from './readings.ts';

const NO_TEXT_TYPE = /^(audio|video|font|model)\/|^image\/(?!svg)|css|wasm|zip|pdf|proto/;
const STATIC_FILE = /^[^?#]*\.(html?|json|m?js|svg|txt)(\?|$)/;

export interface Gathered {
  sources: Source[];
  /** Names that fewer elements have now than in the HTML as served, by `nameKey`. */
  lostNames: string[];
}

interface Document {
  file: string;
  baseUrl: string;
  markup: MarkupReading;
}

/** The HTML as served and, if a script may have changed it, as it stands. */
async function documentsOf({ frame, survey }: SurveyedFrame, judging: Judging): Promise<Document[]> {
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
    ...(served ? [{ file: name, baseUrl, markup: served }] : []),
    ...(isStill
      ? []
      : [{ file: `${name} (as rendered)`, baseUrl, markup: readMarkup(await frame.call('renderedMarkup')) }]),
  ];
}

function lostBetween([served, rendered]: Document[]): string[] {
  if (!served || !rendered) return [];
  return [...served.markup.nameCounts].flatMap(([key, count]) =>
    count > (rendered.markup.nameCounts.get(key) ?? 0) ? [key] : [],
  );
}

/** Its names are out of reach, but it may be a library that does anything with the names of others. */
function unreadScript(url: string): Source {
  const clues = new Clues();
  noteEveryAbility(clues, () => ({ line: 1, text: '(not read)' }));
  return { file: nameOfFile(url), firstLine: 1, role: 'code', clues };
}

/** A message may hold a token or a visitor's own data, and is not quoted. */
function messageClues(messages: string): Clues {
  const clues = new Clues();
  // In binary formats, control characters stand between the strings.
  const text = messages.replace(/[\p{Cc}\uFFFD]/gu, '\n');
  noteCodeAsText(clues, text, () => ({ line: 1, text: '(a message that the page received)' }));
  return clues;
}

async function readLoaded(
  resource: Resource,
  baseUrl: string,
  judging: Judging,
): Promise<{ source: Source; referrer?: Referrer } | undefined> {
  const { type, finalUrl: url, httpStatus } = resource;
  if (type === 'script' && !hasArrived(resource)) return httpStatus === 404 ? undefined : { source: unreadScript(url) };
  if (type === 'data' && NO_TEXT_TYPE.test(contentTypeOf(resource))) return undefined;
  const file = await (hasArrived(resource)
    ? readResource(resource, judging, type === 'script' || STATIC_FILE.test(url))
    : readStream(resource));
  if ('why' in file) {
    if (type !== 'script') return undefined;
    reportUnread('script', url, file, judging, !url.startsWith('blob:'));
    return { source: unreadScript(url) };
  }
  // Servers send templates of an unknown kind as bytes, so only the content tells text from the rest.
  if (type === 'data' && textOf(file).includes('\0')) return undefined;
  const isScript = type === 'script' || contentTypeOf(file).includes('script');
  const { clues, references } = readingOfFile(isScript ? 'script' : 'text', file);
  return {
    source: { file: nameOfFile(url), firstLine: 1, role: isScript ? 'code' : 'template', clues },
    referrer: { url, baseUrl, references },
  };
}

export async function gatherSources(frames: SurveyedFrames, judging: Judging): Promise<Gathered> {
  const { baseUrl: mainBaseUrl } = frames[0].survey;
  const resources = judging.page.resources.filter(({ type }) => type === 'script' || type === 'data');
  const [documentsByFrame, loaded] = await Promise.all([
    Promise.all(frames.map((frame) => documentsOf(frame, judging))),
    Promise.all(resources.map((resource) => readLoaded(resource, mainBaseUrl, judging))),
  ]);
  const documents = documentsByFrame.flat();
  const sources: Source[] = [];
  const referrers: Referrer[] = [];

  for (const { file, baseUrl, markup } of documents) {
    referrers.push({ url: baseUrl, baseUrl, references: markup.references });
    for (const { code, line } of markup.scripts) {
      const { clues, references } = readingOf('script', code);
      sources.push({ file, firstLine: line, role: 'code', clues });
      referrers.push({ url: baseUrl, baseUrl, references });
    }
  }
  // Requests end in any order, and the evidence that is quoted should not depend on it.
  for (const { source, referrer } of loaded
    .filter((each) => each !== undefined)
    .sort((a, b) => (a.source.file < b.source.file ? -1 : 1))) {
    sources.push(source);
    if (referrer) referrers.push(referrer);
  }
  const importMap = documents.flatMap(({ baseUrl, markup }) =>
    markup.importMaps.flatMap((text) => importMapEntries(text, baseUrl)),
  );
  const fileNames = new Set(documents.flatMap(({ markup }) => [...markup.references.fileNames]));
  for (const { url, kind, clues } of await gatherLazyFiles(referrers, { importMap, fileNames }, judging)) {
    sources.push({ file: nameOfFile(url), firstLine: 1, role: kind === 'script' ? 'code' : 'template', clues });
  }

  for (const { frame, survey } of frames.filter((each) => each.survey.messages !== '')) {
    sources.push({ file: nameOfFile(frame.url), firstLine: 1, role: 'template', clues: messageClues(survey.messages) });
  }

  const hasScripts = sources.length > 0;
  const copiesText = sources.some(({ clues }) => clues.abilities.has('copies-text'));
  for (const { file, markup } of documents) {
    if (copiesText) sources.push({ file, firstLine: 1, role: 'value', clues: labelClues(markup) });
    sources.push({ file, firstLine: 1, role: 'code', clues: markup.frameworkAttributes });
    sources.push({ file, firstLine: 1, role: 'template', clues: markup.templates });
    if (hasScripts) sources.push({ file, firstLine: 1, role: 'value', clues: markup.attributeValues });
  }
  const seen = new Set<Clues>();
  return {
    sources: sources.filter(({ clues }) => !seen.has(clues) && seen.add(clues)),
    lostNames: documentsByFrame.flatMap(lostBetween),
  };
}
