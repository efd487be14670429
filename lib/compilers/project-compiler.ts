// The Sass or Less that a project has installed, behind one interface.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { parseJson } from '../codecs/index.ts';
import { systemCodeOf } from '../contracts/errors.ts';
import { percentDecoded } from '../urls/page-url.ts';

export type Language = 'sass' | 'less';

export interface CompileOptions {
  /** Asked for an import that the compiler does not find beside its importer. */
  findImport(address: string, importerFolder: string | undefined): string | undefined;
  loadPaths?: string[];
  hasMap?: boolean;
}

export interface Compiled {
  css: string;
  /** Its `sources` are absolute paths. */
  map?: { sources: string[]; mappings: string };
  /** The entry, and all that it loaded. */
  files: string[];
}

export interface Compiler {
  name: string;
  compile(entry: string, options: CompileOptions): Promise<Compiled>;
}

/** The parts of the two compilers' interfaces that are used here. */
interface SassResult {
  css: string;
  sourceMap?: Compiled['map'];
  loadedUrls: URL[];
}
interface Sass {
  compile(file: string, options: object): SassResult;
  compileAsync(file: string, options: object): Promise<SassResult>;
  compileString(text: string, options: object): SassResult;
  Logger: { silent: object };
}
interface LessFiles {
  loadFile(address: string, folder: string, ...rest: unknown[]): Promise<unknown>;
}
interface Less {
  render(text: string, options: object): Promise<{ css: string; map?: string; imports: string[] }>;
  FileManager: new () => LessFiles;
}
interface CompilerError {
  sassMessage?: string;
  span?: { url?: URL; start: { line: number; column: number } };
  filename?: string;
  line?: number;
  column?: number;
}

const pathOf = (url: URL | string): string => (String(url).startsWith('file:') ? fileURLToPath(url) : String(url));

function sassCompiler(name: string, sass: Sass, packageFolders: string[]): Compiler {
  async function compileFile(entry: string, options: object): Promise<SassResult> {
    // Sass knows the ending of its indented syntax in lower case only.
    if (/\.sass$/i.test(entry) && !entry.endsWith('.sass'))
      return sass.compileString(readFileSync(entry, 'utf8'), {
        ...options,
        url: pathToFileURL(entry),
        syntax: 'indented',
      });
    // Each package is much the faster in one of the two ways.
    return name === 'sass' ? sass.compile(entry, options) : sass.compileAsync(entry, options);
  }
  return {
    name,
    async compile(entry, { findImport, loadPaths = [], hasMap = false }) {
      function findFileUrl(address: string, { containingUrl }: { containingUrl?: URL | null }): URL | null {
        const file = findImport(
          percentDecoded(address),
          containingUrl ? path.dirname(pathOf(containingUrl)) : undefined,
        );
        return file === undefined ? null : pathToFileURL(file);
      }
      const options = {
        importers: [{ findFileUrl }],
        loadPaths: [...loadPaths, ...packageFolders],
        logger: sass.Logger.silent,
        sourceMap: hasMap,
      };
      const { css, sourceMap, loadedUrls } = await compileFile(entry, options);
      const map = sourceMap && { sources: sourceMap.sources.map(pathOf), mappings: sourceMap.mappings };
      return { css, map, files: loadedUrls.map(pathOf) };
    },
  };
}

function lessCompiler(less: Less, packageFolders: string[]): Compiler {
  return {
    name: 'less',
    async compile(entry, { findImport, loadPaths = [], hasMap = false }) {
      class ProjectFiles extends less.FileManager {
        override async loadFile(address: string, folder: string, ...rest: unknown[]): Promise<unknown> {
          try {
            return await super.loadFile(address, folder, ...rest);
          } catch (thrown) {
            const file = findImport(address, folder);
            if (file === undefined) throw thrown;
            return super.loadFile(file, folder, ...rest);
          }
        }
      }
      const install = (_less: Less, plugins: { addFileManager(files: LessFiles): void }): void =>
        plugins.addFileManager(new ProjectFiles());
      const { css, map, imports } = await less.render(readFileSync(entry, 'utf8'), {
        filename: entry,
        paths: [...loadPaths, ...packageFolders],
        plugins: [{ install }],
        // Less takes this path off the front of each source, and else the entry's folder.
        ...(hasMap && { sourceMap: { sourceMapBasepath: '\0', disableSourcemapAnnotation: true } }),
      });
      const files = [entry, ...imports].map((file) => path.resolve(file));
      return { css, map: map ? (parseJson(map) as Compiled['map']) : undefined, files };
    },
  };
}

export const languageOf = (file: string): Language | undefined =>
  /\.s[ac]ss$/i.test(file) ? 'sass' : /\.less$/i.test(file) ? 'less' : undefined;

/** The compiler that Node would find from a file. */
export function projectCompiler(file: string, language: Language): Compiler | undefined {
  const load = createRequire(file);
  const packageFolders = load.resolve.paths(language) ?? [];
  for (const name of language === 'less' ? ['less'] : ['sass-embedded', 'sass']) {
    try {
      const compiler: unknown = load(name);
      return name === 'less'
        ? lessCompiler(compiler as Less, packageFolders)
        : sassCompiler(name, compiler as Sass, packageFolders);
    } catch (thrown) {
      if (systemCodeOf(thrown) !== 'MODULE_NOT_FOUND') throw thrown;
    }
  }
  return undefined;
}

export interface CompileFault {
  message: string;
  place?: { file: string; line: number; column: number };
}

/** What a compiler threw, without its own drawing of the place. */
export function faultOf(thrown: unknown): CompileFault {
  const { sassMessage, span, filename, line, column = 0 } = thrown as CompilerError;
  const message = sassMessage ?? (thrown as Error).message;
  if (span?.url)
    return { message, place: { file: pathOf(span.url), line: span.start.line + 1, column: span.start.column + 1 } };
  return { message, place: filename && line ? { file: filename, line, column: column + 1 } : undefined };
}
