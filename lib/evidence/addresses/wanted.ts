// Turns what a script refers to into the addresses to try.
import { parseJson } from '../../codecs/index.ts';
import {
  type ChunkPattern,
  type References,
  SCRIPT_PATH,
  STYLESHEET_PATH,
  TEXT_PATH,
  UNKNOWN_PART,
} from './references.ts';

/** Past this, a script's paths are a list of its own sources rather than files to load. */
const MAX_GUESSES_PER_SCRIPT = 500;
const MAX_FILLED_PATHS_PER_SCRIPT = 100;
const MAX_FOLDERS = 4;

export interface Wanted {
  /** The first that answers is the one. */
  urls: string[];
  kind: 'script' | 'text' | 'stylesheet';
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
  /** What the page's markup names: files, folders and images. */
  markup?: References[];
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

/** The files that a pattern gives for the ids that it knows, and for those that scripts ask for. */
function chunkPaths(pattern: ChunkPattern, askedIds: Iterable<string>): string[] {
  const pieces = pattern.map((piece) =>
    typeof piece === 'string' ? piece : { ...piece, names: new Map(piece.names) },
  );
  const lookUps = pieces.filter((piece) => typeof piece === 'object');
  const ids = new Set([...lookUps.flatMap(({ names }) => [...names.keys()]), ...askedIds]);
  return [...ids]
    .filter((id) => lookUps.every(({ names, orId }) => orId || names.has(id)))
    .map((id) => pieces.map((piece) => (typeof piece === 'string' ? piece : (piece.names.get(id) ?? id))).join(''));
}

/**
 * An unknown start is a folder, and is left to the bases that a path is tried under. A later part is empty, or else a
 * name of the page or the script:
 *
 *     * + 'search' + * + '.js'     search.js
 *     'parts/' + * + '.js'         parts/chart.js, parts/map.js
 */
function filledPaths(openPaths: string[], names: string[]): string[] {
  const parts = openPaths.map((path) =>
    (path.startsWith(UNKNOWN_PART) && !/^.\.\w/s.test(path) ? path.replace(/^.\/?/s, '') : path).split(UNKNOWN_PART),
  );
  const hasName = (pieces: string[]): boolean => /[\w-]\.\w+$/.test(pieces.join(''));
  const short = parts.filter(hasName).map((pieces) => pieces.join(''));
  const named = parts
    .filter((pieces) => pieces.length === 2 && /^\.\w+/.test(pieces[1] ?? ''))
    .flatMap((pieces) => names.map((name) => pieces.join(name)));
  return [...new Set([...short, ...named])].slice(0, MAX_FILLED_PATHS_PER_SCRIPT);
}

export function wantedBy(references: References, scriptUrl: string, surroundings: Surroundings): Wanted[] {
  const { baseUrl, chunkIds, markup = [] } = surroundings;
  const {
    imports = [],
    scriptPaths = [],
    loadedPaths = [],
    textPaths = [],
    openPaths = [],
    publicPaths = [],
  } = references;
  const filled = filledPaths(
    openPaths,
    [...markup, references].flatMap(({ fileNames = [] }) => fileNames),
  );
  const origins = [scriptUrl, baseUrl].map((url) => URL.parse(url)?.origin);
  const guessed = (path: string, bases: string[]): string[] =>
    resolved(path, bases).filter((url) => origins.includes(new URL(url).origin));
  const basesOf = (paths: string[]): string[] => [...new Set(paths.flatMap((path) => resolved(path, [baseUrl])))];
  const publicBases = basesOf(publicPaths);
  const folders = basesOf(markup.flatMap((each) => each.folders ?? [])).slice(0, MAX_FOLDERS);

  const modules = imports.flatMap((specifier) => moduleUrls(specifier, scriptUrl, surroundings));
  const chunks = references.chunkPatterns.flatMap((pattern) =>
    chunkPaths(pattern, chunkIds).map((path): Wanted => ({
      urls: resolved(path, [...publicBases, ...basesFor(path, scriptUrl, baseUrl)]),
      kind: STYLESHEET_PATH.test(path) ? 'stylesheet' : 'script',
      isCertain: pattern.some((piece) => typeof piece === 'object' && !piece.orId),
    })),
  );
  const foreign = loadedPaths.flatMap((path) => (guessed(path, [baseUrl]).length > 0 ? [] : resolved(path, [baseUrl])));
  const scripts = [...new Set([...loadedPaths, ...scriptPaths, ...filled.filter((path) => SCRIPT_PATH.test(path))])]
    .slice(0, MAX_GUESSES_PER_SCRIPT)
    .map((path) => guessed(path, [...publicBases, ...basesFor(path, scriptUrl, baseUrl), ...folders]));
  const images = references.fetchesImages ? markup.flatMap((each) => each.images ?? []) : [];
  const texts = [...textPaths, ...images, ...filled.filter((path) => TEXT_PATH.test(path))]
    .slice(0, MAX_GUESSES_PER_SCRIPT)
    .map((path) => guessed(path, [baseUrl, scriptUrl, ...folders]));
  const stylesheets = [...(references.stylesheetPaths ?? []), ...filled.filter((path) => STYLESHEET_PATH.test(path))]
    .slice(0, MAX_GUESSES_PER_SCRIPT)
    .map((path) => resolved(path, [...publicBases, ...basesFor(path, scriptUrl, baseUrl), ...folders]));
  const wanted: Wanted[] = [
    ...stylesheets.map((urls): Wanted => ({ urls, kind: 'stylesheet', isCertain: false })),
    ...[...modules, ...foreign].map((url): Wanted => ({ urls: [url], kind: 'script', isCertain: true })),
    ...chunks,
    ...scripts.map((urls): Wanted => ({ urls, kind: 'script', isCertain: false })),
    ...texts.map((urls): Wanted => ({ urls, kind: 'text', isCertain: false })),
  ];
  return wanted.filter(({ urls }) => urls.length > 0);
}
