// Reads the project's Sass and Less files, and what they import. A source map lists only the files that emit
// something, and another file may still extend a rule, define its mixins or build it into a second stylesheet.
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { decodeText, fileEncoding } from '../../codecs/text.ts';
import { messageOf } from '../../contracts/errors.ts';
import { importsIn, resolveImport, type ResolvedImport } from './imports.ts';
import { listProject, projectName } from './project-files.ts';
import { type Reference, referencesInText, referencesInTree } from './references.ts';
import { parseSource, type SourceNode, type Syntax } from '../../css/source-tree.ts';

const MAX_SOURCE_BYTES = 16 * 2 ** 20;
const PREPROCESSED = /\.(scss|sass|less|vue|svelte|astro)$/i;

export interface SourceFile {
  /** Absolute, with symbolic links resolved. */
  path: string;
  /** Relative to the project, with `/`. */
  name: string;
  /** Undefined for a file that is only searched for references. */
  syntax: Syntax | undefined;
  bytes: Buffer;
  encoding: string;
  /** What the bytes decode to. */
  decoded: string;
  /** The same with LF for each lone CR, which ends a line for the compilers but not for PostCSS. No offset moves. */
  text: string;
  nodes: SourceNode[];
  /** Why the file has no nodes. It completes "The file ...". */
  fault?: string;
  references: Reference[];
  imports: ResolvedImport[];
}

/** The files by their `path`. */
export type Project = Map<string, SourceFile>;

function syntaxOf(file: string): Syntax | undefined {
  const extension = path.extname(file).slice(1).toLowerCase();
  if (extension === 'scss' || extension === 'less') return extension;
  return ['css', 'pcss', 'postcss'].includes(extension) ? 'css' : undefined;
}

function readSource(folder: string, file: string): SourceFile {
  const syntax = syntaxOf(file);
  const source: SourceFile = {
    path: file,
    name: projectName(folder, file),
    syntax,
    bytes: Buffer.alloc(0),
    encoding: 'utf-8',
    decoded: '',
    text: '',
    nodes: [],
    references: [],
    imports: [],
  };
  try {
    if (statSync(file).size > MAX_SOURCE_BYTES) throw new Error(`it is larger than ${MAX_SOURCE_BYTES} bytes`);
    source.bytes = readFileSync(file);
    source.decoded = decodeText(source.bytes);
    source.text = source.decoded.replace(/\r(?!\n)/g, '\n');
    source.encoding = fileEncoding(source.bytes);
    if (syntax) source.nodes = parseSource(source.text, syntax);
  } catch (thrown) {
    source.fault = `cannot be read (${messageOf(thrown).replace(/^<css input>:(\d+):\d+/, 'line $1')})`;
  }
  const styles = /\.(vue|svelte|astro)$/i.test(file) ? source.text.match(/<style[^]*?<\/style/g)?.join() : source.text;
  source.references =
    syntax && !source.fault
      ? referencesInTree(source.nodes, syntax)
      : referencesInText(styles ?? '', syntax === 'less' || /lang=["']?less/.test(styles ?? ''));
  return source;
}

/** `mappedFiles` are read too, wherever they are. */
export function readProject(folder: string, mappedFiles: string[]): Project {
  const listed = listProject(folder, PREPROCESSED);
  const project: Project = new Map();
  const queue = new Set([...listed, ...mappedFiles]);
  for (const file of queue) {
    const source = readSource(folder, file);
    project.set(file, source);
    source.imports = importsIn(source.nodes).flatMap((written) => resolveImport(written, file, listed) ?? []);
    for (const imported of source.imports) queue.add(imported.path);
  }
  return project;
}
