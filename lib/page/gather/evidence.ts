// Gathers all that says how a page could change: its markup, its scripts, and the text that they fetch.
import { importMapEntries } from '../../evidence/addresses.ts';
import { type Clues, LABEL_KINDS } from '../../evidence/clues.ts';
import type { Source } from '../../evidence/lookup.ts';
import { type Document, documentsOf } from './documents.ts';
import { nameOfFile } from './files.ts';
import type { Judging, SurveyedFrames } from './survey.ts';
import { withLateScripts } from './late-scripts.ts';
import { gatherLazyFiles, type Referrer } from './lazy-files.ts';
import { readingOf } from './script-analysis-cache.ts';
import { messageClues, readLoaded } from './loaded-scripts.ts';

export interface Gathered {
  sources: Source[];
  documentsByFrame: Document[][];
}

/** The scripts that come while `alongside` is at work are read too. */
export function gatherSources(
  frames: SurveyedFrames,
  judging: Judging,
  alongside?: Promise<unknown>,
): Promise<Gathered> {
  return withLateScripts(() => readSources(frames, judging), judging, alongside);
}

async function readSources(frames: SurveyedFrames, judging: Judging): Promise<Gathered> {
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
  for (const { url, kind, clues } of await gatherLazyFiles(referrers, resources, { importMap, fileNames }, judging)) {
    sources.push({ file: nameOfFile(url), firstLine: 1, role: kind === 'script' ? 'code' : 'template', clues });
  }

  for (const { frame, survey } of frames.filter((each) => each.survey.messages !== '')) {
    sources.push({ file: nameOfFile(frame.url), firstLine: 1, role: 'template', clues: messageClues(survey.messages) });
  }

  const hasScripts = sources.length > 0;
  const copied = LABEL_KINDS.filter((kind) => sources.some(({ clues }) => clues.abilities.has(`copies-${kind}`)));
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
