// Reads what a page has received by itself: scripts, the answers to its requests, and messages.
import type { FactSource } from '../../../evidence/fact-index.ts';
import { describedFacts } from '../../../evidence/facts.ts';
import { noteAnyChange, noteAnything } from '../../../evidence/scripts/unparsed.ts';
import type { Resource } from '../../../browser/traffic.ts';
import {
  type FetchedFile,
  contentTypeOf,
  hasArrived,
  nameOfFile,
  readResource,
  readStream,
  readFailureNotices,
  textOf,
} from '../files/files.ts';
import type { GatherContext } from '../context.ts';
import { type Gathered, gathering } from '../gathered.ts';
import type { Referrer } from './lazy-files.ts';
import { analysisInPage, analysisOfFile } from './script-analysis-cache.ts';

const NO_TEXT_TYPE = /^(audio|video|font|model)\/|^image\/(?!svg)|css|wasm|zip|pdf|proto/;
const STATIC_FILE = /^[^?#]*\.(html?|json|m?js|svg|txt)(\?|$)/;

export const SCRIPT_FILE = { role: 'code', firstColumn: 1 } as const;

/** We cannot know its names, but it may be a library that does anything with names from other scripts. */
function unreadScript(url: string): FactSource {
  const facts = describedFacts('(not read)', noteAnyChange);
  return { file: nameOfFile(url), firstLine: 1, role: 'code', facts };
}

/** It was our choice not to read it, so no name may be called unused for want of it. */
export function skippedText(url: string, why: string): FactSource {
  const facts = describedFacts(`(${why}, so it may add any name)`, (writer) => noteAnything(writer, 'guess'));
  return { file: nameOfFile(url), firstLine: 1, role: 'template', facts };
}

/** A message may hold a token or a visitor's own data, and is not quoted. */
export function readMessages(
  frameUrl: string,
  messages: string,
  context: GatherContext,
): Promise<Gathered<FactSource>> {
  return gathering(async (notes) => {
    // In binary formats, control characters stand between the strings.
    const text = messages.replace(/[\p{Cc}\uFFFD]/gu, '\n');
    const { facts } = await notes.take(analysisInPage('text', text, `What ${nameOfFile(frameUrl)} received`, context));
    const unquoted = { line: 1, otherLines: undefined, text: '(a message that the page received)' };
    return {
      file: nameOfFile(frameUrl),
      firstLine: 1,
      role: 'template',
      facts: facts.map((fact) => ({ ...fact, ...unquoted })),
    };
  });
}

export interface LoadedText {
  source: FactSource;
  referrer?: Referrer;
  script?: FetchedFile;
}

export function readLoaded(
  resource: Resource,
  baseUrl: string,
  context: GatherContext,
): Promise<Gathered<LoadedText | undefined>> {
  return gathering(async (notes) => {
    const { type, finalUrl: url, httpStatus } = resource;
    if (type === 'script' && !hasArrived(resource))
      return httpStatus === 404 ? undefined : { source: unreadScript(url) };
    if (type === 'data' && NO_TEXT_TYPE.test(contentTypeOf(resource))) return undefined;
    // Any other answer may be made for this one request, so it is neither asked for again nor kept on disk.
    const isFile = type === 'script' || STATIC_FILE.test(url);
    const file = await (hasArrived(resource) ? readResource(resource, context, isFile) : readStream(resource));
    if ('why' in file) {
      if (type !== 'script') return undefined;
      notes.add(readFailureNotices('script', url, file, context.page, !url.startsWith('blob:')));
      return { source: unreadScript(url) };
    }
    // Servers send templates of an unknown kind as bytes, so only the content tells text from the rest.
    if (type === 'data' && textOf(file).includes('\0')) return undefined;
    const isScript = type === 'script' || contentTypeOf(file).includes('script');
    const { facts, references } = await notes.take(analysisOfFile(isScript ? 'script' : 'text', file, context, isFile));
    return {
      source: { file: nameOfFile(url), firstLine: 1, facts, ...(isScript ? SCRIPT_FILE : { role: 'template' }) },
      referrer: { url, baseUrl, references },
      script: isScript ? file : undefined,
    };
  });
}
