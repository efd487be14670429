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

/**
 * Past this, a script's paths are a list of its own sources rather than files to load.
 * @limit evidence Guessed URLs tried for a script: {MAX_GUESSES_PER_SCRIPT} scripts, as many texts, and
 * {MAX_FILLED_PATHS_PER_SCRIPT} with a variable part.
 */
const MAX_GUESSES_PER_SCRIPT = 500;
const MAX_FILLED_PATHS_PER_SCRIPT = 100;
const MAX_FOLDERS = 4;

export interface Wanted {
  /** As the page writes it. */
  path: string;
  /** The first that answers is the one. */
  urls: string[];
  kind: 'script' | 'text' | 'stylesheet';
  /** Whether the page would certainly ask for it, so that failing to get it is worth a word. */
  isCertain: boolean;
  /**
   * The page plainly has it `loaded`. Or it is a `chunk` that a bundler may have. Or it is `named` in a way that may
   * lead to a request. Or it is only `mentioned`, as `Chart.js` is.
   */
  basis: 'loaded' | 'chunk' | 'named' | 'mentioned';
  /** The address of the script or document that names it. */
  namedBy: string;
  /** Files of one family are likely to be in one place, or all to be missing. */
  family: string;
}

/** Only code and styles that the page plainly would load are asked for with the visitor's credentials. */
export const deservesCredentials = ({ kind, basis }: Wanted): boolean =>
  kind !== 'text' && (basis === 'loaded' || basis === 'chunk');

export interface Surroundings {
  /** The base URL of the document. */
  baseUrl: string;
  /** From specifier, or its start, to address. Scopes are merged in. */
  importMap: [string, string][];
  /** The chunks that any of the page's scripts asks its bundler's runtime for. */
  chunkIds: Set<string>;
  /** What the page's markup names: files, folders and images. */
  markup?: References[];
  /** Whether the page comes from Vite's dev server. */
  isCompiledOnRequest?: boolean;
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
function pathsOfChunks(pattern: ChunkPattern, askedIds: Iterable<string>): string[] {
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

const extensionOf = (path: string): string => /\.(\w+)(\?|$)/.exec(path)?.[1] ?? '';

/**
 * A dev server compiles any script of the project that it is asked for, and bundles the packages that this imports. Its
 * own client and the packages mention such files, as in "check your vite.config.js".
 */
function mayStirDevServer({ path, kind, basis }: Wanted, scriptUrl: string): boolean {
  if (basis === 'loaded') return false;
  const isTooling = /\/(@[\w-]+|node_modules)(\/|$)/.test(URL.parse(scriptUrl)?.pathname ?? '');
  return isTooling || /node_modules\/|\.config\.\w+$/.test(path) || (kind === 'script' && basis === 'mentioned');
}

export function wantedBy(references: References, scriptUrl: string, surroundings: Surroundings): Wanted[] {
  const { baseUrl, chunkIds, markup = [], isCompiledOnRequest } = surroundings;
  const { imports = [], scriptPaths = [], loadedPaths = [], textPaths = [], openPaths = [] } = references;
  const plainPaths = new Set(references.plainPaths);
  const names = [...markup, references].flatMap(({ fileNames = [] }) => fileNames);
  const filled = filledPaths(openPaths, names);
  const origins = [scriptUrl, baseUrl].map((url) => URL.parse(url)?.origin);
  const guessed = (path: string, bases: string[]): string[] =>
    resolved(path, bases).filter((url) => origins.includes(new URL(url).origin));
  const basesOf = (paths: string[]): string[] => [...new Set(paths.flatMap((path) => resolved(path, [baseUrl])))];
  const publicBases = basesOf(references.publicPaths ?? []);
  const folders = basesOf(markup.flatMap((each) => each.folders ?? [])).slice(0, MAX_FOLDERS);
  const codeBasesFor = (path: string): string[] => [...publicBases, ...basesFor(path, scriptUrl, baseUrl)];

  function want(kind: Wanted['kind'], path: string, urls: string[], known?: Partial<Wanted>): Wanted {
    const isBareWord = !path.includes('/') && !markup.includes(references) && !filled.includes(path);
    const isMentioned = kind !== 'text' && isBareWord && !imports.includes(path) && !loadedPaths.includes(path);
    const basis = plainPaths.has(path) ? 'loaded' : isMentioned ? 'mentioned' : 'named';
    // Most names that are filled in lead nowhere, which says nothing of the next.
    const family = `${scriptUrl} ${filled.includes(path) ? path : extensionOf(path)}`;
    return { path, urls, kind, isCertain: false, basis, namedBy: scriptUrl, family, ...known };
  }
  const wantChunk = (path: string, known: Partial<Wanted>): Wanted =>
    want(STYLESHEET_PATH.test(path) ? 'stylesheet' : 'script', path, resolved(path, codeBasesFor(path)), known);

  const modules = imports.flatMap((specifier) =>
    moduleUrls(specifier, scriptUrl, surroundings).map((url) => want('script', specifier, [url], { isCertain: true })),
  );
  const foreign = loadedPaths
    .filter((path) => guessed(path, [baseUrl]).length === 0)
    .map((path) => want('script', path, resolved(path, [baseUrl]), { isCertain: true }));
  const chunks = references.chunkPatterns.flatMap((pattern, index) => {
    const isCertain = pattern.some((piece) => typeof piece === 'object' && !piece.orId);
    // The ids of other scripts may be meant for another runtime, or the pattern may be no runtime's.
    const own = new Set(pathsOfChunks(pattern, references.chunkIds ?? []));
    return pathsOfChunks(pattern, chunkIds).map((path) => {
      const family = `${scriptUrl} chunks ${index} ${own.has(path) ? 'own' : 'asked for'}`;
      return wantChunk(path, { isCertain, basis: isCertain ? 'loaded' : 'chunk', family });
    });
  });
  const listed = (references.chunkPaths ?? []).map((path) => wantChunk(path, { basis: 'loaded' }));
  const firstOf = (paths: string[], filledKind: RegExp): string[] =>
    [...new Set([...paths, ...filled.filter((path) => filledKind.test(path))])].slice(0, MAX_GUESSES_PER_SCRIPT);
  const scripts = firstOf([...loadedPaths, ...scriptPaths], SCRIPT_PATH).map((path) =>
    want('script', path, guessed(path, [...codeBasesFor(path), ...folders])),
  );
  const images = references.fetchesImages ? markup.flatMap((each) => each.images ?? []) : [];
  const texts = firstOf([...textPaths, ...images], TEXT_PATH).map((path) =>
    want('text', path, guessed(path, [baseUrl, scriptUrl, ...folders])),
  );
  const stylesheets = firstOf(references.stylesheetPaths ?? [], STYLESHEET_PATH).map((path) =>
    want('stylesheet', path, resolved(path, [...codeBasesFor(path), ...folders])),
  );
  return [...stylesheets, ...modules, ...foreign, ...chunks, ...listed, ...scripts, ...texts].filter(
    (wanted) => wanted.urls.length > 0 && !(isCompiledOnRequest && mayStirDevServer(wanted, scriptUrl)),
  );
}
