// Gathers all that says how a page could change: its markup, its scripts, and the text that they fetch.
import { importMapEntries, type Wanted } from '../../../evidence/addresses/wanted.ts';
import { type FactIndex, type FactSource, indexFacts } from '../../../evidence/fact-index.ts';
import { LABEL_KINDS } from '../../../evidence/markup/labels.ts';
import type { SourceIndex } from '../../../evidence/sources/source-index.ts';
import type { Resource } from '../../../browser/traffic.ts';
import type { PageRequest } from '../../../contracts/request/page-request.ts';
import type { RecordedState } from '../../../contracts/recording.ts';
import type { PageNames } from '../../../contracts/results/page-names.ts';
import { type GatherContext, offTheClock } from '../context.ts';
import { type Gathered, gathering, type Notes } from '../gathered.ts';
import { type FrameDocument, gatherDocuments, refreshDocuments } from './documents.ts';
import { type FetchedFile, nameOfFile } from '../files/files.ts';
import { watchForLateScripts } from './late-scripts.ts';
import { followReferences, type LazyFile, LazyFiles } from './lazy-files.ts';
import { type LoadedText, readLoaded, readMessages, SCRIPT_FILE, skippedText } from './loaded-scripts.ts';
import { analysisInPage } from './script-analysis-cache.ts';
import { gatherSources } from './sources.ts';
import type { SurveyedFrames } from '../survey.ts';

export type EvidenceSettings = Pick<PageRequest, 'ignoreEvidence' | 'sourcesId'>;

export interface GatheredEvidence {
  /** What the page's scripts, templates and attributes could do. */
  index: FactIndex;
  hasScripts: boolean;
  /** For the source maps of those that are quoted. */
  scriptFiles: FetchedFile[];
  /** Where the stylesheets may be that its scripts or markup name. Some of these addresses are guesses. */
  stylesheetsByUrl: Map<string, Wanted>;
  documentsByFrame: FrameDocument[][];
  /** What the files of `--source` could do. */
  projectSources: SourceIndex | undefined;
  /** Present in a run with a recording: the scripts that were read, and those of a recorded state that were not. */
  scripts?: Pick<PageNames, 'readScripts' | 'unreadScripts' | 'isPartlyRead'>;
}

function inlineScriptsOf(
  { file, baseUrl, markup }: FrameDocument,
  context: GatherContext,
  notes: Notes,
): Promise<LoadedText>[] {
  return markup.scripts.map(async ({ code, line: firstLine, column: firstColumn }): Promise<LoadedText> => {
    const { facts, references } = await notes.take(
      analysisInPage('script', code, `The script at ${file}:${firstLine}`, context),
    );
    return {
      source: { file, firstLine, firstColumn, role: 'code', facts },
      referrer: { url: baseUrl, baseUrl, references, firstLine },
    };
  });
}

function sourceOfLazyFile({ url, kind, facts }: LazyFile): FactSource {
  return { file: nameOfFile(url), firstLine: 1, facts, ...(kind === 'script' ? SCRIPT_FILE : { role: 'template' }) };
}

/** `texts` are the scripts and what they received. The markup comes last, and so is quoted only if they say less. */
function withMarkup(texts: FactSource[], documents: FrameDocument[], ignored: string[]): FactSource[] {
  const sources = [...texts];
  const scripts = indexFacts(texts, ignored);
  const copied = LABEL_KINDS.filter((kind) => scripts.does(`copies-${kind}`));
  for (const { file, markup } of documents) {
    for (const kind of copied) sources.push({ file, firstLine: 1, role: 'value', facts: markup.labels.facts(kind) });
    sources.push({ file, firstLine: 1, role: 'code', facts: markup.directives });
    sources.push({ file, firstLine: 1, role: 'template', facts: markup.templates });
    if (texts.length > 0) sources.push({ file, firstLine: 1, role: 'value', facts: markup.values });
  }
  // An inline script stands in the markup as served, and again as rendered.
  const seen = new Set<unknown>();
  return sources.filter(({ facts }) => !seen.has(facts) && seen.add(facts));
}

const hasCode = (sources: FactSource[]): boolean =>
  sources.some(({ role, facts }) => role === 'code' && facts.length > 0);

/** A recorded state has its own markup, and the scripts of its page if that was loaded. Nothing is fetched for it. */
async function evidenceOfState(
  state: RecordedState,
  frames: SurveyedFrames,
  { ignoreEvidence, sourcesId }: EvidenceSettings,
  context: GatherContext,
): Promise<GatheredEvidence> {
  const live = context.recording?.live.evidence;
  const documentsByFrame = await Promise.all(frames.map((frame) => gatherDocuments(frame, context)));
  const sources = await offTheClock(context, () => withMarkup(live ?? [], documentsByFrame.flat(), ignoreEvidence));
  const read = new Set(live?.map(({ file }) => file));
  const unreadScripts = [...state.scripts, ...(state.hasInlineScripts && !live ? [state.url] : [])]
    .map(nameOfFile)
    .filter((url) => !read.has(url));
  // Nothing says that its inline scripts are those of the page.
  const isPartlyRead = unreadScripts.length > 0 || state.hasInlineScripts;
  return {
    index: indexFacts(sources, ignoreEvidence),
    hasScripts: hasCode(sources) || isPartlyRead === true,
    scriptFiles: [],
    stylesheetsByUrl: new Map(),
    documentsByFrame,
    projectSources: await gatherSources(sourcesId, context),
    scripts: isPartlyRead ? { unreadScripts, isPartlyRead } : {},
  };
}

/** Scripts that arrive before `otherWork` has ended are read too. */
export function gatherEvidence(
  frames: SurveyedFrames,
  { ignoreEvidence, sourcesId }: EvidenceSettings,
  context: GatherContext,
  otherWork?: Promise<unknown>,
): Promise<Gathered<GatheredEvidence>> {
  return gathering(async (notes) => {
    const { recording } = context;
    if (recording?.state) return evidenceOfState(recording.state, frames, { ignoreEvidence, sourcesId }, context);
    const loaded = new Map<Resource, LoadedText | undefined>();
    const lazy = new LazyFiles();
    const isText = ({ type }: Resource): boolean => type === 'script' || type === 'data';

    /** Adds these resources, and what they and the documents lead to, to what has been read. */
    async function read(resources: Resource[], reading: Promise<FrameDocument[]>[]): Promise<GatheredEvidence> {
      const [documentsByFrame, projectSources] = await Promise.all([
        Promise.all(reading),
        gatherSources(sourcesId, context),
        ...resources.map(async (each) =>
          loaded.set(each, await notes.take(readLoaded(each, frames[0].survey.baseUrl, context))),
        ),
      ]);
      const documents = documentsByFrame.flat();
      // Requests end in any order, and the evidence that is quoted should not depend on it.
      const files = [...loaded.values()]
        .flatMap((text) => text ?? [])
        .sort((a, b) => (a.source.file < b.source.file ? -1 : 1));
      const texts = [
        ...(await Promise.all(documents.flatMap((each) => inlineScriptsOf(each, context, notes)))),
        ...files,
      ];
      const referrers = [
        ...documents.map(({ baseUrl, markup }) => ({ url: baseUrl, baseUrl, references: markup.references })),
        ...texts.flatMap(({ referrer }) => referrer ?? []),
      ];
      const importMap = documents.flatMap(({ baseUrl, markup }) =>
        markup.importMaps.flatMap((text) => importMapEntries(text, baseUrl)),
      );
      const markup = documents.map((document) => document.markup.references);
      lazy.takesInPages = indexFacts(texts.map(({ source }) => source)).does('takes-in-pages') !== undefined;
      const lazyFiles = await notes.take(
        followReferences(lazy, referrers, [...loaded.keys()], { importMap, markup }, context),
      );
      const messages = await Promise.all(
        frames
          .filter(({ survey }) => survey.messages !== '')
          .map(({ frame, survey }) => notes.take(readMessages(frame.url, survey.messages, context))),
      );
      const received = [...texts.map(({ source }) => source), ...lazyFiles.map(sourceOfLazyFile), ...messages];
      const sources = await offTheClock(context, () => withMarkup(received, documents, ignoreEvidence));
      // The project's sources stand for what the server would have sent.
      const readUrls = new Set(received.map(({ file }) => file));
      for (const url of projectSources ? [] : lazy.outOfReach)
        if (!readUrls.has(url)) sources.push(skippedText(url, 'not requested'));
      for (const { frame, survey } of projectSources ? [] : frames)
        if (survey.hasTooManyMessages) sources.push(skippedText(frame.url, 'a message that was not read'));
      if (recording) recording.live.evidence = sources;
      return {
        index: indexFacts(sources, ignoreEvidence),
        hasScripts: hasCode(sources),
        ...(recording && {
          scripts: { readScripts: received.flatMap(({ role, file }) => (role === 'code' ? file : [])) },
        }),
        scriptFiles: [...files, ...lazyFiles].flatMap(({ script }) => script ?? []),
        stylesheetsByUrl: lazy.stylesheets,
        documentsByFrame,
        projectSources,
      };
    }

    const awaitLateScripts = watchForLateScripts(context);
    const documents = frames.map((frame) => gatherDocuments(frame, context));
    const [gathered] = await Promise.all([read(context.page.resources.filter(isText), documents), otherWork]);
    const late = await notes.take(awaitLateScripts());
    if (late.length === 0) return gathered;
    return read(
      context.page.resources.filter((each) => late.includes(each) || (isText(each) && !loaded.get(each))),
      frames.map((frame, index) => refreshDocuments(frame, gathered.documentsByFrame[index] ?? [], context)),
    );
  });
}
