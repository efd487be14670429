// Compiles an entry with the project's own Sass or Less, in a temporary copy of its sources.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { decodeText } from '../../codecs/text.ts';
import { projectCompiler } from '../../compilers/project-compiler.ts';
import { blocksIn, type SourceFile } from './project.ts';

export interface Compiler {
  name: string;
  /** `sources` are the entry and all that it imports. `copyOf` gives the path of a file's copy. */
  compile(entry: SourceFile, sources: SourceFile[], copyOf: (file: string) => string): Promise<string>;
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

/** The compiler that is installed for an entry, as Node would find it from there. */
export function compilerFor({ path: file, syntax }: SourceFile): Compiler | undefined {
  const compiler = projectCompiler(file, syntax === 'less' ? 'less' : 'sass');
  if (!compiler) return undefined;
  return {
    name: compiler.name,
    async compile(entry, sources, copyOf) {
      const imports = sources.flatMap((source) => source.imports);
      const copies = new Map(imports.map((each) => [each.address, copyOf(each.path)]));
      // Less looks in the packages before it asks, so it is told the folder in which each address names its copy.
      const folders = [...copies].map(([address, copy]) => path.resolve(copy, ...address.split('/').map(() => '..')));
      const loadPaths = syntax === 'less' ? [...new Set(folders)] : [];
      return (await compiler.compile(copyOf(entry.path), { findImport: (address) => copies.get(address), loadPaths }))
        .css;
    },
  };
}
