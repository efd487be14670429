// Finds the parts of a library that is imported whole, of which no rule is alive. An audit runs no compiler, so the
// parts are read as text, and one that may emit anything is not listed.
import path from 'node:path';
import type { JudgedDefinition, JudgedRule, JudgedStylesheet, LibraryPart } from '../contracts/results/report.ts';
import { selectorIdentity } from '../css/selector-identity.ts';
import { HOLE, matchesPattern, nestedPatterns, withHoles } from '../css/selector-pattern.ts';
import { allNodes, parseSource, type SourceNode, type Syntax } from '../css/source-tree.ts';
import { isFile, projectPath } from '../discover/file-paths.ts';
import { memoized } from '../collections/maps.ts';
import { importsIn, resolveImport } from './imports.ts';
import { readProjectFile } from './project-files.ts';

/** A file that imports fewer is no list of a library's parts. */
const MIN_PARTS = 3;
const MAX_LIBRARY_FILES = 1000;
/** @limit reports Reading a library's part: {MAX_STEPS_PER_PART} steps, then it is not listed. */
const MAX_STEPS_PER_PART = 20_000;
const PACKAGE_IMPORT =
  /(?:\bimport|@use|@forward|\brequire)\s*(?:url)?\(?\s*["']((?:~|pkg:|[./]*node_modules\/)?@?\w[^"'\n]*\/[^"'\n]+)["']/g;
const PACKAGE_FOLDER = /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

interface Parsed {
  nodes: SourceNode[];
  imports: { address: string; path: string }[];
}

/** The patterns of a part's selectors, and of the keyframes and global custom properties that it defines. */
interface Emitted {
  selectors: Set<string>;
  names: Set<string>;
}

const syntaxOf = (file: string): Syntax => (file.endsWith('.less') ? 'less' : 'scss');

function parsed(file: string): Parsed {
  const syntax = syntaxOf(file);
  try {
    const nodes = parseSource(readProjectFile(file) ?? '', syntax);
    return {
      nodes,
      imports: importsIn(nodes).flatMap((written) => resolveImport(written, { path: file, syntax }, []) ?? []),
    };
  } catch {
    return { nodes: [], imports: [] };
  }
}

/** A package keeps `scss/bootstrap.scss` beside the `dist/css/bootstrap.min.css` that is built from it. */
function sourceOf(file: string): string | undefined {
  if (/\.(scss|less)$/.test(file)) return file;
  const [folder, stem] = [PACKAGE_FOLDER.exec(file)?.[0] ?? '', path.basename(file).replace(/\..*/, '')];
  const places = [`scss/${stem}.scss`, `less/${stem}.less`].map((name) => path.join(folder, name));
  return file.endsWith('.css') ? places.find(isFile) : undefined;
}

/** The libraries' files that the project imports, each with the first place that does. */
function importedLibraries(sourceFiles: string[]): Map<string, LibraryPart['importedAt']> {
  const libraries = new Map<string, LibraryPart['importedAt']>();
  for (const file of sourceFiles) {
    const text = readProjectFile(file) ?? '';
    const isStyle = /\.(p?css|scss|less)$/.test(file);
    for (const { 1: address = '', index } of text.matchAll(PACKAGE_IMPORT)) {
      if (!isStyle && !/css|less/.test(address)) continue;
      const lines = text.slice(0, index).split('\n');
      if (/^\s*(\/[/*]|\*)/.test(lines.at(-1) ?? '')) continue;
      const importer = { path: path.resolve(file), syntax: syntaxOf(file) };
      const found = resolveImport({ address, isReference: false }, importer, [])?.path ?? '';
      const library = PACKAGE_FOLDER.test(found) ? sourceOf(found) : undefined;
      if (library && !libraries.has(library)) libraries.set(library, { file, line: lines.length });
    }
  }
  return libraries;
}

/** Takes every branch, and follows mixins. Undefined if that takes too long. */
function emittedBy(nodes: SourceNode[], mixins: Map<string, SourceNode[]>): Emitted | undefined {
  const emitted: Emitted = { selectors: new Set(), names: new Set() };
  let stepCount = 0;
  /** `calls` are the includes that lead here, the innermost last. */
  function walk(some: SourceNode[], parents: { pattern: string }[], calls: SourceNode[]): void {
    for (const node of some) {
      if ((stepCount += 1 + parents.length) > MAX_STEPS_PER_PART) return;
      const { kind, name, text, members, children } = node;
      if (kind === 'rule') {
        const own = members.flatMap(({ selector }) => [...nestedPatterns(selector, parents, name === 'at-root')]);
        walk(children, own, calls);
      } else if (kind === 'declaration' || kind === 'extend') {
        for (const { pattern } of parents) {
          if (name.startsWith('--') && !pattern.includes('.')) emitted.names.add(withHoles(name));
          else emitted.selectors.add(pattern);
        }
      } else if (kind === 'include') {
        if (!mixins.has(name)) emitted.selectors.add(parents.length > 0 ? (parents[0]?.pattern ?? HOLE) : HOLE);
        if (calls.every((call) => call.name !== name)) walk(mixins.get(name) ?? [], parents, [...calls, node]);
      } else if (kind === 'content') walk(calls.at(-1)?.children ?? [], parents, calls.slice(0, -1));
      else if (name.endsWith('keyframes')) emitted.names.add(withHoles(text));
      else if (name === 'font-face') emitted.selectors.add(HOLE);
      else if (!['mixin', 'function', 'variable'].includes(kind)) walk(children, parents, calls);
    }
  }
  walk(nodes, [], []);
  return stepCount > MAX_STEPS_PER_PART ? undefined : emitted;
}

/** The file and all that it imports. */
function reachedFrom(file: string, read: (file: string) => Parsed): Set<string> {
  const files = new Set([file]);
  for (const each of files)
    if (files.size < MAX_LIBRARY_FILES) for (const { path: next } of read(each).imports) files.add(next);
  return files;
}

function mixinsIn(nodes: SourceNode[]): Map<string, SourceNode[]> {
  const mixins = new Map<string, SourceNode[]>();
  for (const { kind, name, children } of allNodes(nodes))
    if (kind === 'mixin') mixins.set(name, [...(mixins.get(name) ?? []), ...children]);
  return mixins;
}

/** The largest first. Takes the verdicts as if the run were whole. */
export function unusedLibraryParts(
  stylesheets: JudgedStylesheet[],
  definitions: JudgedDefinition[],
  sourceFiles: string[],
): LibraryPart[] {
  const libraries = importedLibraries(sourceFiles);
  if (libraries.size === 0) return [];
  const read = memoized(parsed);
  const built = stylesheets
    .flatMap(({ rules }) => rules)
    .flatMap((rule) => rule.selectors.map(({ selector }) => ({ rule, identity: selectorIdentity(selector) })));
  const liveNames = definitions.filter(({ status }) => status !== 'unused').map(({ name }) => name);
  const counted = new Set<JudgedRule>();

  /** The rules that are built from a part, if nothing of it is alive. */
  function deadRulesOf({ selectors, names }: Emitted): JudgedRule[] {
    const rules = new Set<JudgedRule>();
    for (const pattern of selectors) {
      const [start = ''] = pattern.split(HOLE);
      for (const { rule, identity } of built) {
        if (!identity.startsWith(start) || !matchesPattern(pattern, identity)) continue;
        if (rule.selectors.some(({ status }) => status !== 'unused')) return [];
        rules.add(rule);
      }
    }
    const isNamed = [...names].some((pattern) => liveNames.some((name) => matchesPattern(pattern, name)));
    // The project may write a rule for one of the part's selectors, and that one would stay.
    const isOwn = ({ original }: JudgedRule): boolean => original?.file?.includes('node_modules/') === false;
    return isNamed ? [] : [...rules].filter((rule) => !counted.has(rule) && !isOwn(rule));
  }

  const parts: LibraryPart[] = [];
  for (const [library, importedAt] of libraries) {
    const { imports } = read(library);
    const isList = read(library).nodes.every(({ kind }) => kind !== 'rule');
    if (imports.length < MIN_PARTS || !isList) continue;
    const nodesFrom = (file: string): SourceNode[] => [...reachedFrom(file, read)].flatMap((each) => read(each).nodes);
    const mixins = mixinsIn(nodesFrom(library));
    for (const { address, path: file } of imports) {
      const emitted = emittedBy(nodesFrom(file), mixins);
      const rules = emitted ? deadRulesOf(emitted) : [];
      for (const rule of rules) counted.add(rule);
      const bytes = rules.reduce((sum, rule) => sum + rule.bytes, 0);
      if (rules.length > 0)
        parts.push({ library: projectPath(library), part: address, importedAt, rules: rules.length, bytes });
    }
  }
  return parts.sort((a, b) => b.bytes - a.bytes);
}
