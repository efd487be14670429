// Compiles an entry with the project's own Sass or Less, in a temporary copy of its sources.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { systemCodeOf } from '../../contracts/errors.ts';
import { decodeText } from '../../codecs/text.ts';
import { blocksIn, type SourceFile } from './project.ts';

/** The parts of the two compilers' interfaces that are used here. */
interface Sass {
  compile(file: string, options: object): { css: string };
  Logger: { silent: object };
}
interface Less {
  render(text: string, options: object): Promise<{ css: string }>;
}

export interface Compiler {
  name: string;
  /** `sources` are the entry and all that it imports. `copyOf` gives the path of a file's copy. */
  compile(entry: SourceFile, sources: SourceFile[], copyOf: (file: string) => string): Promise<string> | string;
}

/**
 * Replaces `random()` and `unique-id()`, or no two builds would be equal. Each stand-in exists globally and in the
 * module of the function that it replaces.
 */
function withoutRandomness(bytes: Buffer): Buffer {
  const text = bytes
    .toString('latin1')
    .replace(/(?<![\w$-]|@(?:function|mixin|include)\s+)random\(/g, 'max(1,')
    .replace(/(?<![\w$-]|@function\s+)unique[-_]id\(\)/g, 'to-lower-case(u)');
  return Buffer.from(text, 'latin1');
}

/** What the compiler gets of a file: of a component, its blocks in that language. */
function stylesOf({ blocks, path: file, syntax }: SourceFile, bytes: Buffer): Buffer {
  if (blocks.length === 0) return bytes;
  const text = decodeText(bytes);
  const own = blocksIn(text, file).filter((block) => block.syntax === syntax);
  return Buffer.from(own.map(({ start, end }) => text.slice(start, end)).join('\n'));
}

/** The copy keeps whole paths, so that relative imports lead to the same files. */
export function copySources(folder: string, files: [SourceFile, Buffer][]): (file: string) => string {
  const copyOf = (file: string): string => path.join(folder, file.replace(/^(\w):/, '$1'));
  for (const [file, bytes] of files) {
    mkdirSync(path.dirname(copyOf(file.path)), { recursive: true });
    const styles = stylesOf(file, bytes);
    writeFileSync(copyOf(file.path), file.syntax === 'scss' ? withoutRandomness(styles) : styles);
  }
  return copyOf;
}

function sassCompiler(name: string, sass: Sass, packageFolders: string[]): Compiler {
  return {
    name,
    compile(entry, sources, copyOf) {
      const imports = new Map(sources.flatMap((source) => source.imports).map((each) => [each.address, each.path]));
      function findFileUrl(address: string): URL | null {
        const file = imports.get(address);
        return file === undefined ? null : pathToFileURL(copyOf(file));
      }
      const options = { importers: [{ findFileUrl }], loadPaths: packageFolders, logger: sass.Logger.silent };
      return sass.compile(copyOf(entry.path), options).css;
    },
  };
}

function lessCompiler(less: Less, packageFolders: string[]): Compiler {
  return {
    name: 'less',
    async compile(entry, sources, copyOf) {
      // The folder in which each import's address names its file.
      const folders = sources
        .flatMap(({ imports }) => imports)
        .map((each) => path.resolve(copyOf(each.path), ...each.address.split('/').map(() => '..')));
      const filename = copyOf(entry.path);
      const options = { filename, paths: [...new Set(folders), ...packageFolders] };
      return (await less.render(readFileSync(filename, 'utf8'), options)).css;
    },
  };
}

/** The compiler that is installed for an entry, as Node would find it from there. */
export function compilerFor({ path: file, syntax }: SourceFile): Compiler | undefined {
  const load = createRequire(file);
  const packageFolders = load.resolve.paths('sass') ?? [];
  for (const name of syntax === 'less' ? ['less'] : ['sass-embedded', 'sass']) {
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
