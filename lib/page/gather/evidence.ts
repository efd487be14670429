// Gathers all that says how a page could change: its markup, its scripts, and the text that they fetch.
import type { Evidence } from '../../contracts/verdict.ts';
import type { Changes } from '../../css/relax.ts';
import { importMapEntries } from '../../evidence/addresses.ts';
import { type Clues, LABEL_KINDS } from '../../evidence/clues.ts';
import type { Source } from '../../evidence/lookup.ts';
import type { Resource } from '../../browser/traffic.ts';
import type { GatherContext } from './context.ts';
import { type FrameDocument, gatherDocuments, refreshDocuments } from './documents.ts';
import { nameOfFile } from './files.ts';
import { watchForLateScripts } from './late-scripts.ts';
import { followReferences, type LazyFile, type LazyFiles } from './lazy-files.ts';
import { type LoadedText, messageClues, readLoaded } from './loaded-scripts.ts';
import { readingOf } from './script-analysis-cache.ts';
import { gatherSources } from './sources.ts';
import type { SurveyedFrames } from './survey.ts';

export interface GatheredEvidence {
  sources: Source[];
  documentsByFrame: FrameDocument[][];
  /** What the files of `--source` could do. */
  projectSources: Changes<Evidence> | undefined;
}

function inlineScriptsOf({ file, baseUrl, markup }: FrameDocument): LoadedText[] {
  return markup.scripts.map(({ code, line }) => {
    const { clues, references } = readingOf('script', code);
    return { source: { file, firstLine: line, role: 'code', clues }, referrer: { url: baseUrl, baseUrl, references } };
  });
}

/** In the order in which they are quoted: scripts, lazy files, messages, and then the markup itself. */
function sourcesOf(
  frames: SurveyedFrames,
  documents: FrameDocument[],
  texts: LoadedText[],
  lazy: LazyFile[],
): Source[] {
  const sources = texts.map(({ source }) => source);
  for (const { url, kind, clues } of lazy) {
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
  return sources.filter(({ clues }) => !seen.has(clues) && seen.add(clues));
}

/** Scripts that arrive before `otherWork` has ended are read too. */
export async function gatherEvidence(
  frames: SurveyedFrames,
  context: GatherContext,
  otherWork?: Promise<unknown>,
): Promise<GatheredEvidence> {
  const loaded = new Map<Resource, LoadedText | undefined>();
  const lazy: LazyFiles = { files: [], tried: new Set() };
  const isText = ({ type }: Resource): boolean => type === 'script' || type === 'data';

  /** Adds these resources, and what they and the documents lead to, to what has been read. */
  async function read(resources: Resource[], reading: Promise<FrameDocument[]>[]): Promise<GatheredEvidence> {
    const [documentsByFrame, projectSources] = await Promise.all([
      Promise.all(reading),
      gatherSources(context),
      ...resources.map(async (each) => loaded.set(each, await readLoaded(each, frames[0].survey.baseUrl, context))),
    ]);
    const documents = documentsByFrame.flat();
    // Requests end in any order, and the evidence that is quoted should not depend on it.
    const files = [...loaded.values()]
      .flatMap((text) => text ?? [])
      .sort((a, b) => (a.source.file < b.source.file ? -1 : 1));
    const texts = [...documents.flatMap(inlineScriptsOf), ...files];
    const referrers = [
      ...documents.map(({ baseUrl, markup }) => ({ url: baseUrl, baseUrl, references: markup.references })),
      ...texts.flatMap(({ referrer }) => referrer ?? []),
    ];
    const importMap = documents.flatMap(({ baseUrl, markup }) =>
      markup.importMaps.flatMap((text) => importMapEntries(text, baseUrl)),
    );
    const fileNames = new Set(documents.flatMap(({ markup }) => [...markup.references.fileNames]));
    await followReferences(lazy, referrers, [...loaded.keys()], { importMap, fileNames }, context);
    return { sources: sourcesOf(frames, documents, texts, lazy.files), documentsByFrame, projectSources };
  }

  const awaitLateScripts = watchForLateScripts(context);
  const documents = frames.map((frame) => gatherDocuments(frame, context));
  const [gathered] = await Promise.all([read(context.page.resources.filter(isText), documents), otherWork]);
  const late = await awaitLateScripts();
  if (late.length === 0) return gathered;
  return read(
    context.page.resources.filter((each) => late.includes(each) || (isText(each) && !loaded.get(each))),
    frames.map((frame, index) => refreshDocuments(frame, gathered.documentsByFrame[index] ?? [])),
  );
}
