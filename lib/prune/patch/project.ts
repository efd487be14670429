// Reads the project's stylesheets and components, and what they import. A source map lists only the files that emit
// something, and another file may still extend a rule, define its mixins or build it into a second stylesheet.
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { decodeText, fileEncoding } from '../../codecs/text.ts';
import { messageOf } from '../../contracts/errors.ts';
import { whyGenerated } from '../../discover/sources/generated-files.ts';
import { angularComponents } from '../../places/angular-styles.ts';
import { importsIn, importsInText, resolveImport, type ResolvedImport } from '../../places/imports.ts';
import { readProjectFile } from '../../places/project-files.ts';
import { listProject, projectName } from './project-files.ts';
import { type Reference, referencesInText, referencesInTree } from './references.ts';
import { parseBlock, parseSource, type SourceNode, type Syntax } from '../../css/source-tree.ts';
import { isComponent, type StyleBlock, styleBlocks } from '../../css/style-blocks.ts';

/** @limit pruning Patched source: {MAX_SOURCE_BYTES}, then it is left and listed. */
const MAX_SOURCE_BYTES = 16 * 2 ** 20;
const STYLE_SOURCE = /\.(css|scss|sass|less|vue|svelte|astro|ts)$/i;

export interface SourceFile {
  /** Absolute, with symbolic links resolved. */
  path: string;
  /** Relative to the project, with `/`. */
  name: string;
  /** Undefined for a file that is only searched for references. A component has that of its first preprocessed block. */
  syntax: Syntax | undefined;
  /** The parts of a component that are styles. */
  blocks: StyleBlock[];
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

export const isScript = (file: string): boolean => file.endsWith('.ts');

/** The `<style>` blocks of a component, or the `styles` of Angular's components in a script. */
export function blocksIn(text: string, file: string): StyleBlock[] {
  if (isScript(file)) return angularComponents(text).flatMap(({ blocks }) => blocks);
  return isComponent(file) ? styleBlocks(text, file) : [];
}

export function syntaxAt({ blocks, syntax }: SourceFile, node: SourceNode): StyleBlock['syntax'] | undefined {
  return blocks.find(({ start, end }) => start <= node.start && node.start < end)?.syntax ?? syntax;
}

function syntaxOfBlocks(blocks: StyleBlock[]): Syntax | undefined {
  const syntaxes = blocks.map(({ syntax }) => syntax);
  return syntaxes.find((syntax) => syntax === 'scss' || syntax === 'less') ?? syntaxes.find((each) => each === 'css');
}

/** The styles that have no nodes: indented Sass, Stylus, and what does not parse. */
function unparsedText({ path: file, text, blocks, syntax, fault }: SourceFile): string {
  if (!isComponent(file) && !isScript(file)) return syntax && !fault ? '' : text;
  const unparsed = blocks.filter((block) => fault !== undefined || block.syntax === 'sass' || block.syntax === 'other');
  return unparsed.map(({ start, end }) => text.slice(start, end)).join('\n');
}

function readSource(folder: string, file: string): SourceFile {
  const source: SourceFile = {
    path: file,
    name: projectName(folder, file),
    syntax: syntaxOf(file),
    blocks: [],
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
    source.blocks = blocksIn(source.text, file);
    if (source.blocks.length > 0) {
      source.syntax = syntaxOfBlocks(source.blocks);
      source.nodes = source.blocks.flatMap((block) => parseBlock(source.text, block));
    } else if (source.syntax) source.nodes = parseSource(source.text, source.syntax);
  } catch (thrown) {
    source.fault = `cannot be read (${messageOf(thrown).replace(/^<css input>:(\d+):\d+/, 'line $1')})`;
  }
  const isLess = [source, ...source.blocks].some(({ syntax }) => syntax === 'less');
  source.references = [
    ...referencesInTree(source.nodes, isLess ? 'less' : 'scss'),
    ...referencesInText(unparsedText(source), isLess),
  ];
  return source;
}

/** Such a script builds a partial into its component, whether or not an audited page shows that. */
function importsStyles(script: string): boolean {
  const text = readProjectFile(script) ?? '';
  return blocksIn(text, script).some(({ start, end }) => /@(use|import|forward)\b/.test(text.slice(start, end)));
}

/** `mappedFiles` are read too, wherever they are. */
export function readProject(folder: string, mappedFiles: string[]): Project {
  const listed = listProject(folder, STYLE_SOURCE).filter((file) =>
    isScript(file) ? importsStyles(file) : !/\.css$/i.test(file) || !whyGenerated(folder, projectName(folder, file)),
  );
  const project: Project = new Map();
  const queue = new Set([...listed, ...mappedFiles]);
  for (const file of queue) {
    const source = readSource(folder, file);
    project.set(file, source);
    const tags = isComponent(file) ? (source.text.match(/<style\s[^<>]*>/g) ?? []) : [];
    const imports = [...importsIn(source.nodes), ...importsInText([unparsedText(source), ...tags].join('\n'))];
    source.imports = imports.flatMap((written) => resolveImport(written, source, listed) ?? []);
    for (const imported of source.imports) queue.add(imported.path);
  }
  return project;
}
