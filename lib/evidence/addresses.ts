// Turns what a script refers to into the addresses to try.
import { parseJson } from '../codecs/index.ts';
import { chunkPaths } from './chunks.ts';
import { type References, SCRIPT_PATH, TEXT_PATH } from './references.ts';

/** Past this, a script's paths are a list of its own sources rather than files to load. */
const MOST_GUESSES_A_SCRIPT = 500;
const MOST_FILLED_PATHS_A_SCRIPT = 100;

export interface Wanted {
  /** The first that answers is the one. */
  urls: string[];
  kind: 'script' | 'text';
  /** Whether the page would certainly ask for it, so that failing to get it is worth a word. */
  isCertain: boolean;
}

export interface Surroundings {
  /** The base URL of the document. */
  baseUrl: string;
  /** From specifier, or its start, to address. Scopes are merged in. */
  importMap: [string, string][];
  /** The chunks that any of the page's scripts asks its bundler's runtime for. */
  chunkIds: Set<string>;
  /** The values in the page's markup that may name a file. */
  fileNames?: Set<string>;
}

function resolved(path: string, bases: string[]): string[] {
  const urls = bases.flatMap((base) => URL.parse(path, base)?.href ?? []);
  return [...new Set(urls)].filter((url) => /^https?:/.test(url));
}

/** A bundler's paths start at its output folder, which shows where a path and the script's own address overlap. */
function basesFor(path: string, scriptUrl: string, baseUrl: string): string[] {
  const [folder, file] = path.split('/');
  const at = file === undefined || !folder ? -1 : scriptUrl.replace(/\?.*/s, '').lastIndexOf(`/${folder}/`);
  return [...(at < 0 ? [] : [scriptUrl.slice(0, at + 1)]), scriptUrl, baseUrl];
}

export function importMapEntries(text: string, baseUrl: string): Surroundings['importMap'] {
  const entries: Surroundings['importMap'] = [];
  try {
    parseJson(text, {
      valueFn(key, value) {
        const [url] = typeof value === 'string' && !/^sha\d+-/.test(value) ? resolved(value, [baseUrl]) : [];
        if (url) entries.push([/^\.{0,2}\//.test(key) ? (resolved(key, [baseUrl])[0] ?? key) : key, url]);
        return value;
      },
    });
  } catch {
    // A browser ignores a broken import map too.
  }
  return entries;
}

function moduleUrls(specifier: string, scriptUrl: string, { importMap }: Surroundings): string[] {
  const [direct] = /^(\.{0,2}\/|https?:)/.test(specifier) ? resolved(specifier, [scriptUrl]) : [];
  const name = direct ?? specifier;
  const exact = importMap.filter(([key]) => key === name).map(([, url]) => url);
  const byStart = importMap.filter(([key]) => key.endsWith('/') && name.startsWith(key));
  const mapped = exact.length > 0 ? exact : byStart.map(([key, url]) => url + name.slice(key.length));
  return mapped.length > 0 || direct === undefined ? mapped : [direct];
}

export function wantedBy(references: References, scriptUrl: string, surroundings: Surroundings): Wanted[] {
  const { baseUrl, chunkIds, fileNames = [] } = surroundings;
  const filled = references.openPaths
    .flatMap(([start, end]) => [...fileNames, ...references.fileNames].map((name) => start + name + end))
    .slice(0, MOST_FILLED_PATHS_A_SCRIPT);
  const origins = [scriptUrl, baseUrl].map((url) => URL.parse(url)?.origin);
  const guessed = (path: string, bases: string[]): string[] =>
    resolved(path, bases).filter((url) => origins.includes(new URL(url).origin));
  const publicBases = [...references.publicPaths].flatMap((path) => resolved(path, [baseUrl]));

  const imports = [...references.imports].flatMap((specifier) => moduleUrls(specifier, scriptUrl, surroundings));
  const chunks = references.chunkPatterns.flatMap((pattern) =>
    chunkPaths(pattern, chunkIds).map((path): Wanted => {
      const isCertain = pattern.some((piece) => typeof piece === 'object' && !piece.orId);
      return {
        urls: resolved(path, [...publicBases, ...basesFor(path, scriptUrl, baseUrl)]),
        kind: 'script',
        isCertain,
      };
    }),
  );
  const foreign = [...references.loadedPaths].flatMap((path) =>
    guessed(path, [baseUrl]).length > 0 ? [] : resolved(path, [baseUrl]),
  );
  const guesses = [
    ...references.scriptPaths,
    ...references.loadedPaths,
    ...filled.filter((path) => SCRIPT_PATH.test(path)),
  ]
    .slice(0, MOST_GUESSES_A_SCRIPT)
    .map((path) => guessed(path, [...publicBases, ...basesFor(path, scriptUrl, baseUrl)]));
  const wanted: Wanted[] = [
    ...[...imports, ...foreign].map((url): Wanted => ({ urls: [url], kind: 'script', isCertain: true })),
    ...chunks,
    ...guesses.map((urls): Wanted => ({ urls, kind: 'script', isCertain: false })),
    ...[...references.textPaths, ...filled.filter((path) => TEXT_PATH.test(path))]
      .slice(0, MOST_GUESSES_A_SCRIPT)
      .map((path): Wanted => ({
        urls: guessed(path, [baseUrl, scriptUrl]),
        kind: 'text',
        isCertain: false,
      })),
  ];
  return wanted.filter(({ urls }) => urls.length > 0);
}
