import path from 'node:path';
import { decodeText } from '../codecs/text.ts';
import type { Discovery } from '../contracts/request/discovery.ts';
import { CheckCssError, type ErrorCode, messageOf } from '../contracts/errors.ts';
import { type Problem, listProblems, quoted } from '../contracts/input-problems.ts';
import type { Invocation } from '../contracts/invocation.ts';
import { hasScheme, parseWebUrl } from '../urls/page-url.ts';
import { statOf } from './file-paths.ts';
import { fileLabel, readUserFile } from './read-file.ts';
import { type Target, readTarget } from './target.ts';

/** @limit finding URL list: {MAX_LIST_MEGABYTES} MB. */
const MAX_LIST_MEGABYTES = 100;

export interface NamedTargets {
  /** From `urls`: the pages that were named one by one. */
  direct: Target[];
  /** From `urlLists`. */
  listed: Target[];
  /** URLs, and paths of files. */
  sitemaps: (URL | string)[];
}

/**
 * Reads the URLs, lists and sitemap names of a request, and throws one error that lists every problem. A run behind the
 * network guard may not name local files.
 */
export async function readNamedTargets(discovery: Discovery, { guard, signal }: Invocation): Promise<NamedTargets> {
  const isGuarded = guard !== undefined;
  const named: NamedTargets = { direct: [], listed: [], sitemaps: [] };
  const problems: (Problem & { code: ErrorCode })[] = [];

  for (const written of discovery.urls) {
    const target = readTarget(written, isGuarded ? undefined : '.');
    if (target.kind === 'bad') problems.push({ code: 'invalid-url', field: '', message: target.message });
    else named.direct.push(target);
  }

  for (const file of new Set(discovery.urlLists)) {
    const refuse = (field: string, message: string): unknown =>
      problems.push({ code: 'list-unreadable', field, message });
    try {
      if (isGuarded) throw new Error('A request over the network cannot name a list file. Put the pages in "urls".');
      for (const { place, text } of await readListEntries(file, discovery.urlColumn, signal)) {
        const target = readListedTarget(text, file);
        if (target.kind === 'bad') refuse(`${fileLabel(file)}, ${place}`, target.message);
        else named.listed.push(target);
      }
    } catch (thrown) {
      if (signal?.aborted) throw new CheckCssError('cancelled', 'The run was stopped while its list was being read.');
      refuse('', messageOf(thrown));
    }
  }

  for (const written of new Set(discovery.sitemaps)) {
    const isFile = !isGuarded && !hasScheme(written) && statOf(written)?.isDirectory() === false;
    const source = isFile ? written : parseWebUrl(written);
    const message = `The sitemap ${quoted(written)} is no http or https URL${isGuarded ? '' : ', and no file that exists'}.`;
    if (source) named.sitemaps.push(source);
    else problems.push({ code: 'sitemap-unreadable', field: '', message });
  }

  if (problems[0]) throw new CheckCssError(problems[0].code, listProblems(problems));
  return named;
}

async function readListEntries(
  file: string,
  column: Discovery['urlColumn'],
  signal?: AbortSignal,
): Promise<{ place: string; text: string }[]> {
  if (hasScheme(file))
    throw new Error(`The list ${quoted(file)} must be a local file. Pass a list on the web with --sitemap.`);
  const bytes = await readUserFile(file, {
    what: 'list',
    code: 'list-unreadable',
    maxMegabytes: MAX_LIST_MEGABYTES,
    signal,
  });
  const { readUrlList } = await import('./url-list.ts');
  try {
    const entries = readUrlList(decodeText(bytes), column);
    if (entries.length === 0) throw new Error('it names no pages');
    return entries;
  } catch (thrown) {
    throw new Error(`Cannot use the list ${fileLabel(file)}: ${messageOf(thrown)}.`);
  }
}

/** A list may name HTML files, from its own folder or the current one. `/` and `/blog` in it are no folders to serve. */
function readListedTarget(text: string, list: string): ReturnType<typeof readTarget> {
  if (/\shttps?:\/\//i.test(text) && hasScheme(text)) {
    return { kind: 'bad', message: 'holds several URLs. Put each on a line of its own.' };
  }
  const isFile = /\.(x?html|htm)($|[?#])/i.test(text);
  const nearby = readTarget(text, isFile ? path.dirname(list) : undefined);
  if (nearby.kind !== 'bad') return nearby;
  if (isFile) return readTarget(text, '.');
  return {
    kind: 'bad',
    message: `${quoted(text)} is not a full http or https URL. Correct it, or start the line with #.`,
  };
}
