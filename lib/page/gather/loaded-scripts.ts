// Reads what a page has received by itself: scripts, the answers to its requests, and messages.
import { Clues, noteEveryAbility } from '../../evidence/clues.ts';
import type { Source } from '../../evidence/lookup.ts';
import { noteCodeAsText } from '../../evidence/words.ts';
import type { Resource } from '../../browser/traffic.ts';
import { contentTypeOf, hasArrived, nameOfFile, readResource, readStream, reportReadFailure, textOf } from './files.ts';
import type { GatherContext } from './context.ts';
import type { Referrer } from './lazy-files.ts';
import { readingOfFile } from './script-analysis-cache.ts';

const NO_TEXT_TYPE = /^(audio|video|font|model)\/|^image\/(?!svg)|css|wasm|zip|pdf|proto/;
const STATIC_FILE = /^[^?#]*\.(html?|json|m?js|svg|txt)(\?|$)/;

/** We cannot know its names, but it may be a library that does anything with names from other scripts. */
function unreadScript(url: string): Source {
  const clues = new Clues();
  noteEveryAbility(clues, () => ({ line: 1, text: '(not read)' }));
  return { file: nameOfFile(url), firstLine: 1, role: 'code', clues };
}

/** A message may hold a token or a visitor's own data, and is not quoted. */
export function messageClues(messages: string): Clues {
  const clues = new Clues();
  // In binary formats, control characters stand between the strings.
  const text = messages.replace(/[\p{Cc}\uFFFD]/gu, '\n');
  noteCodeAsText(clues, text, () => ({ line: 1, text: '(a message that the page received)' }));
  return clues;
}

export interface LoadedText {
  source: Source;
  referrer?: Referrer;
}

export async function readLoaded(
  resource: Resource,
  baseUrl: string,
  context: GatherContext,
): Promise<LoadedText | undefined> {
  const { type, finalUrl: url, httpStatus } = resource;
  if (type === 'script' && !hasArrived(resource)) return httpStatus === 404 ? undefined : { source: unreadScript(url) };
  if (type === 'data' && NO_TEXT_TYPE.test(contentTypeOf(resource))) return undefined;
  const file = await (hasArrived(resource)
    ? readResource(resource, context, type === 'script' || STATIC_FILE.test(url))
    : readStream(resource));
  if ('why' in file) {
    if (type !== 'script') return undefined;
    reportReadFailure('script', url, file, context, !url.startsWith('blob:'));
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
