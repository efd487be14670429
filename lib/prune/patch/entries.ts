// An entry is a file that a build compiles: nothing imports it. No source map names its entry, so it is inferred.
import path from 'node:path';
import { stemOf } from './project-files.ts';
import type { Project, SourceFile } from './project.ts';
import { isModule } from './scopes.ts';

export interface Entry {
  file: SourceFile;
  /** The files whose rules it emits, with itself. */
  sources: Set<SourceFile>;
  /** Whether the run holds the stylesheet that is built from it. */
  isAudited: boolean;
}

/** The file and all that it imports, directly or not. */
export function importedBy(file: SourceFile, project: Project, withReferences: boolean): Set<SourceFile> {
  const reached = new Set([file]);
  for (const { imports } of reached) {
    for (const each of imports) {
      const imported = project.get(each.path);
      if (imported && (withReferences || !each.isReference)) reached.add(imported);
    }
  }
  return reached;
}

/** A file with such a rule is in the map of every stylesheet that it is built into. */
function alwaysEmits({ nodes }: SourceFile): boolean {
  return nodes.some(
    ({ kind, text, children }) =>
      kind === 'rule' && !text.includes('%') && children.some((child) => child.kind === 'declaration'),
  );
}

/** An audited stylesheet's address, and the files of its source map. */
interface BuiltSheet {
  url: string | null;
  files: Set<SourceFile>;
}

type Root = Omit<Entry, 'isAudited'>;

/**
 * The roots that a stylesheet may have been built from: the map has all that they must emit, and no other accounts for
 * more of it. So an `email.scss` that imports a few of the partials of `main.scss` is not taken for audited.
 */
function rootsFitting({ url, files }: BuiltSheet, roots: Root[]): Root[] {
  const fitting = roots.filter(({ sources }) => {
    const emitting = [...sources].filter(alwaysEmits);
    return emitting.length > 0 && emitting.every((source) => files.has(source));
  });
  const mappedIn = ({ sources }: Root): SourceFile[] => [...files].filter((file) => sources.has(file));
  const isWithin = (root: Root, other: Root): boolean =>
    mappedIn(root).length < mappedIn(other).length && mappedIn(root).every((file) => other.sources.has(file));
  const widest = fitting.filter((root) => !fitting.some((other) => isWithin(root, other)));
  const named = widest.filter(({ file }) => stemOf(file.name) === stemOf(url ?? ''));
  return named.length > 0 ? named : widest;
}

export const isCompiled = ({ syntax }: SourceFile): boolean => syntax === 'scss' || syntax === 'less';

export function findEntries(project: Project, sheets: BuiltSheet[]): Entry[] {
  const imported = new Set([...project.values()].flatMap(({ imports }) => imports.map((each) => each.path)));
  const mapped = new Set(sheets.flatMap(({ files }) => [...files]));
  const roots = [...project.values()]
    .filter((file) => !imported.has(file.path) && (isCompiled(file) || file.imports.length > 0))
    .map((file) => ({ file, sources: importedBy(file, project, false) }));
  const fitting = new Set(sheets.flatMap((sheet) => rootsFitting(sheet, roots)));
  return roots.flatMap((root) => {
    const { file, sources } = root;
    const isOnlyWayTo = (source: SourceFile): boolean =>
      mapped.has(source) && roots.every((other) => other === root || !other.sources.has(source));
    // A bundle holds many components, so a partial's rules in it do not tell which of them brought those.
    const isFitting = fitting.has(root) && file.blocks.length === 0 && !isModule(file);
    const isAudited = mapped.has(file) || isFitting || [...sources].some(isOnlyWayTo);
    const isPartial = path.basename(file.path).startsWith('_');
    return isPartial && !isAudited ? [] : [{ ...root, isAudited }];
  });
}
