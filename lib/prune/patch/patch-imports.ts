// Deletes the lines that import a part of a library of which nothing is alive. The compiler says what a part emits:
// one build with a mark around each line finds the likely ones, and a build without them proves it.
import { openTempFolder } from '../../browser/engines/temp-folder.ts';
import type { JudgedDefinition } from '../../contracts/results/report.ts';
import { selectorIdentity } from '../../css/selector-identity.ts';
import { namesIn } from '../../css/selector-pattern.ts';
import { definitionLabel } from '../../report/model/dead-definitions.ts';
import { isDeletable } from '../../verdicts/deletable.ts';
import { mergedCuts } from '../cuts.ts';
import { bytesWithoutCuts, toByteCuts } from '../source-bytes.ts';
import type { AuditedSheet } from './analyse-sources.ts';
import { auditedEntries, selectorsIn } from './audited-builds.ts';
import { builtRulesOf, indexBuilt } from './built-selectors.ts';
import { firstDifference, firstLineOf, type MayGo } from './compile-check.ts';
import { compilerFor, copySources } from './compilers.ts';
import { importedBy } from './entries.ts';
import { type ReadImport, withImportsInlined } from './inline-imports.ts';
import { type LibraryImport, libraryImportsIn } from './library-imports.ts';
import type { FileEdit, Patch } from './patch.ts';
import { type Project, readProject, type SourceFile } from './project.ts';
import { sourceCuts } from './source-cuts.ts';

/**
 * No further build starts after this. What is proven by then still goes.
 * @limit pruning Compiling to prove imports unused: {MAX_COMPILE_MS}, then the rest stay.
 */
const MAX_COMPILE_MS = 120_000;

type Changes = Map<SourceFile, Buffer>;
/** Undefined if the entry does not compile, or the time is up. */
type Build = (entry: SourceFile, changes: Changes) => Promise<string | undefined>;

function builderIn(folder: string, project: Project, failures: Map<SourceFile, string>): Build {
  const deadline = Date.now() + MAX_COMPILE_MS;
  return async (entry, changes) => {
    const sources = [...importedBy(entry, project, true)];
    const textOf = (file: SourceFile): string =>
      changes
        .get(file)
        ?.toString()
        .replace(/^\uFEFF/, '') ?? file.decoded;
    const readerOf =
      (importers: SourceFile[]): ReadImport =>
      (address) => {
        const found = importers.flatMap(({ imports }) => imports).find((each) => each.address === address);
        const file = project.get(found?.path ?? '');
        return file?.syntax === 'css' ? { text: textOf(file), read: readerOf([file]) } : undefined;
      };
    try {
      if (Date.now() > deadline) throw new Error(`the imports took more than ${MAX_COMPILE_MS / 1000} s to check`);
      if (entry.syntax === 'css') return withImportsInlined(textOf(entry), readerOf([entry]));
      const compiler = compilerFor(entry);
      if (!compiler) throw new Error('the project has no compiler for it');
      const copyOf = copySources(
        folder,
        sources.map((source) => [source, changes.get(source) ?? source.bytes]),
      );
      return withImportsInlined(await compiler.compile(entry, sources, copyOf), readerOf(sources));
    } catch (thrown) {
      failures.set(entry, firstLineOf(thrown));
      return undefined;
    }
  };
}

const markOf = (index: number, side: 'from' | 'to'): string => `/*! import ${index} ${side} */`;

function withMarks(imports: LibraryImport[]): Changes {
  const texts = new Map<SourceFile, string>();
  for (const [index, { file, node }] of [...imports.entries()].reverse()) {
    const text = texts.get(file) ?? file.decoded;
    const line = text.slice(node.start, node.end).replace(/;?$/, ';');
    texts.set(
      file,
      text.slice(0, node.start) + markOf(index, 'from') + line + markOf(index, 'to') + text.slice(node.end),
    );
  }
  return new Map([...texts].map(([file, text]) => [file, Buffer.from(text)]));
}

/** What stands between an import's marks. Compilers move an import of plain CSS to the top, out of its marks. */
function emittedBy({ parts }: LibraryImport, index: number, css: string): string {
  const [from, to] = [css.indexOf(markOf(index, 'from')), css.indexOf(markOf(index, 'to'))];
  const between = from >= 0 && to > from ? css.slice(from, to) : '';
  return between.includes('{') ? between : parts.map(({ syntax, text }) => (syntax === 'css' ? text : '')).join('\n');
}

/** What may go with an import. A selector that a minifier has respelled is known by its classes and ids. */
function deadIn(sheets: AuditedSheet[], definitions: JudgedDefinition[]): MayGo {
  const built = indexBuilt(
    sheets.flatMap(({ judged }) => builtRulesOf(judged, { all: new Set(), inModules: new Set() })),
  );
  const live = new Set(definitions.filter(({ status }) => !isDeletable(status)).map(definitionLabel));
  return {
    droppedLabels: new Set(definitions.map(definitionLabel).filter((label) => !live.has(label))),
    isUnused(selector) {
      const same = built.matching(selector);
      const found = same.length > 0 || namesIn(selector).length === 0 ? same : built.resembling(selector);
      return found.length > 0 && found.every(({ status }) => isDeletable(status));
    },
  };
}

/** An import that emits no unused rule stays: it is there for its variables or mixins, and nothing would be gained. */
function isAllDead(css: string, dead: MayGo): boolean {
  try {
    // A nested `:not(&)` matches though its parent does not.
    return selectorsIn(css).some(dead.isUnused) && !/:not\([^)]*&/.test(css) && !firstDifference(css, '', dead);
  } catch {
    return false;
  }
}

function editsWithout(imports: LibraryImport[]): Map<SourceFile, FileEdit['byteCuts']> {
  const edits = new Map<SourceFile, FileEdit['byteCuts']>();
  for (const file of new Set(imports.map((each) => each.file))) {
    const blocks = imports.filter((each) => each.file === file).map(({ node }) => node);
    const cuts = sourceCuts(file, { blocks, members: new Map() });
    edits.set(file, toByteCuts(file.decoded, file.bytes, file.encoding, cuts) ?? []);
  }
  return edits;
}

/** All at once if that holds, and else by halves. The last come first, since a part may need one before it. */
async function provenAmong(
  likely: LibraryImport[],
  holds: (imports: LibraryImport[]) => Promise<boolean>,
  proven: LibraryImport[] = [],
): Promise<LibraryImport[]> {
  if (likely.length === 0 || (await holds([...likely, ...proven]))) return [...likely, ...proven];
  if (likely.length === 1) return proven;
  const half = likely.length >> 1;
  return provenAmong(likely.slice(0, half), holds, await provenAmong(likely.slice(half), holds, proven));
}

/** The imports that can go, each with the selectors that go with it. */
async function deadImports(
  imports: LibraryImport[],
  sheets: AuditedSheet[],
  dead: MayGo,
  build: Build,
): Promise<Map<LibraryImport, string[]>> {
  const [marks, builds] = [withMarks(imports), new Map<SourceFile, string>()];
  for (const entry of new Set(imports.flatMap(({ entries }) => entries))) {
    const css = await build(entry, marks);
    if (css !== undefined) builds.set(entry, css);
  }
  // The lines around a cut could show the secret of a masked stylesheet.
  const unmasked = sheets.flatMap(({ judged, stored }) => (stored.isMasked ? [] : [judged]));
  const audited = auditedEntries(builds, unmasked);
  const likely = new Map<LibraryImport, string[]>();
  for (const [index, each] of imports.entries()) {
    const emitted = each.entries.map((entry) => emittedBy(each, index, builds.get(entry) ?? ''));
    if (each.entries.every((entry) => audited.has(entry)) && emitted.every((css) => isAllDead(css, dead)))
      likely.set(each, selectorsIn(emitted[0] ?? '').filter(dead.isUnused));
  }
  async function holds(gone: LibraryImport[]): Promise<boolean> {
    const changes = new Map([...editsWithout(gone)].map(([file, cuts]) => [file, bytesWithoutCuts(file.bytes, cuts)]));
    for (const entry of new Set(gone.flatMap(({ entries }) => entries))) {
      const after = await build(entry, changes);
      if (after === undefined || firstDifference(builds.get(entry) ?? '', after, dead) !== undefined) return false;
    }
    return true;
  }
  const proven = await provenAmong([...likely.keys()], holds);
  return new Map([...likely].filter(([each]) => proven.includes(each)));
}

function withImportsCut(patch: Patch, gone: Map<LibraryImport, string[]>): Patch {
  const edits = new Map(patch.edits.map((edit) => [edit.name, edit]));
  for (const [file, cuts] of editsWithout([...gone.keys()])) {
    const { name, bytes } = file;
    const edit = edits.get(name) ?? { name, bytes, byteCuts: [], selectorCount: 0, definitionCount: 0 };
    const own = [...gone].flatMap(([each, selectors]) => (each.file === file ? selectors : []));
    edits.set(name, {
      ...edit,
      byteCuts: mergedCuts([...edit.byteCuts, ...cuts]),
      selectorCount: edit.selectorCount + own.length,
    });
  }
  const selectors = new Set([...gone.values()].flat());
  return {
    ...patch,
    edits: [...edits.values()].sort((a, b) => (a.name < b.name ? -1 : 1)),
    left: patch.left.filter(({ selector, isDefinition }) => isDefinition || !selectors.has(selectorIdentity(selector))),
  };
}

/** The patch, widened by the imports that can go. `definitions` are all of the run's. */
export async function withoutDeadImports(
  patch: Patch,
  sheets: AuditedSheet[],
  definitions: JudgedDefinition[],
  folder: string,
): Promise<Patch> {
  const project = readProject(folder, []);
  const imports = libraryImportsIn(project, folder).filter(({ file }) =>
    patch.refusals.every(({ name }) => name !== file.name),
  );
  if (imports.length === 0) return patch;
  const failures = new Map<SourceFile, string>();
  const temp = openTempFolder();
  try {
    const build = builderIn(temp.folder, project, failures);
    const gone = await deadImports(imports, sheets, deadIn(sheets, definitions), build);
    const proven = new Set([...gone.keys()].flatMap(({ entries }) => entries));
    return {
      ...withImportsCut(patch, gone),
      imports: {
        deleted: [...gone].map(([{ file, node, address }, { length }]) => ({
          place: `${file.name}:${node.line}`,
          address,
          selectorCount: length,
        })),
        unchecked: [...failures].flatMap(([entry, why]) => (proven.has(entry) ? [] : [{ entry: entry.name, why }])),
      },
    };
  } finally {
    temp.clean();
  }
}
