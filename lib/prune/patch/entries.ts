// An entry is a file that a build compiles: nothing imports it. No source map names its entry, so it is inferred.
import path from 'node:path';
import type { Project, SourceFile } from './project.ts';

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

/** `maps` has the files of each audited stylesheet's source map. */
export function findEntries(project: Project, maps: Set<SourceFile>[]): Entry[] {
  const imported = new Set([...project.values()].flatMap(({ imports }) => imports.map((each) => each.path)));
  const mapped = new Set(maps.flatMap((files) => [...files]));
  const roots = [...project.values()]
    .filter((file) => !imported.has(file.path) && (file.syntax === 'scss' || file.syntax === 'less'))
    .map((file) => ({ file, sources: importedBy(file, project, false) }));
  return roots.flatMap(({ file, sources }) => {
    const emitting = [...sources].filter(alwaysEmits);
    const isOnlyWayTo = (source: SourceFile): boolean =>
      mapped.has(source) && roots.every((other) => other.file === file || !other.sources.has(source));
    const isAudited =
      mapped.has(file) ||
      [...sources].some(isOnlyWayTo) ||
      (emitting.length > 0 && maps.some((files) => emitting.every((source) => files.has(source))));
    const isPartial = path.basename(file.path).startsWith('_');
    return isPartial && !isAudited ? [] : [{ file, sources, isAudited }];
  });
}
