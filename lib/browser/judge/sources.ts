// Gathers all that says how a page could change: its markup, its scripts, and the text that they fetch.
import { importMapEntries } from '../../evidence/addresses.ts';
import { Clues, noteEveryAbility } from '../../evidence/clues.ts';
import type { Source } from '../../evidence/lookup.ts';
import { noteCodeAsText } from '../../evidence/words.ts';
import type { Resource } from '../engine.ts';
import { type Document, documentsOf } from './documents.ts';
import { contentTypeOf, hasArrived, nameOfFile, readResource, readStream, reportUnread, textOf } from './files.ts';
import type { Judging, SurveyedFrames } from './judging.ts';
import { gatherLazyFiles, type Referrer } from './lazy-files.ts';
import { readingOf, readingOfFile } from './readings.ts';

const NO_TEXT_TYPE = /^(audio|video|font|model)\/|^image\/(?!svg)|css|wasm|zip|pdf|proto/;
const STATIC_FILE = /^[^?#]*\.(html?|json|m?js|svg|txt)(\?|$)/;

export interface Gathered {
  sources: Source[];
  documentsByFrame: Document[][];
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
  const copied = (['text', 'types', 'addresses'] as const).filter((kind) =>
    sources.some(({ clues }) => clues.abilities.has(`copies-${kind}`)),
  );
  for (const { file, markup } of documents) {
    for (const kind of copied) sources.push({ file, firstLine: 1, role: 'value', clues: markup.labels.clues(kind) });
    sources.push({ file, firstLine: 1, role: 'code', clues: markup.frameworkAttributes });
    sources.push({ file, firstLine: 1, role: 'template', clues: markup.templates });
    if (hasScripts) sources.push({ file, firstLine: 1, role: 'value', clues: markup.attributeValues });
  }
  const seen = new Set<Clues>();
  return {
    sources: sources.filter(({ clues }) => !seen.has(clues) && seen.add(clues)),
    documentsByFrame,
  };
}
