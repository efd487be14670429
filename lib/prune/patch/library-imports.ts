// Finds the project's lines that import from a library, and the entries that each is built into.
import { allNodes, sassName, type SourceNode } from '../../css/source-tree.ts';
import { importedBy } from './entries.ts';
import { importsIn } from '../../places/imports.ts';
import type { Project, SourceFile } from './project.ts';
import { whyGenerated, isDependency, isOutside } from '../../discover/sources/generated-files.ts';

export interface LibraryImport {
  file: SourceFile;
  node: SourceNode;
  /** As it is written. A line may have several. */
  address: string;
  parts: SourceFile[];
  entries: SourceFile[];
}

const isOwn = ({ name }: SourceFile): boolean => !isDependency(name) && !isOutside(name);

/** Whether a file names what a part defines. A build may put an entry in front of files that do not import it. */
function isNamedBy(files: SourceFile[], parts: SourceFile[]): boolean {
  const defined = allNodes(parts.flatMap(({ nodes }) => nodes)).flatMap(({ kind, name, text, parent }) => {
    if (kind === 'mixin' || kind === 'function' || (kind === 'variable' && !parent)) return sassName(name);
    return kind === 'rule' && text.startsWith('%') ? sassName(text) : [];
  });
  const words = new Set(files.flatMap(({ text }) => text.replaceAll('_', '-').match(/[$@%.]?[\w-]+/g) ?? []));
  return defined.some((name) => words.has(name));
}

/** In the order of their files' text. */
export function libraryImportsIn(project: Project, folder: string): LibraryImport[] {
  const own = [...project.values()].filter(isOwn);
  const imported = new Set(own.flatMap(({ imports }) => imports.map(({ path }) => path)));
  const roots = own
    .filter(({ path }) => !imported.has(path))
    .map((entry) => ({ entry, sources: importedBy(entry, project, true) }));
  return own.flatMap((file) => {
    if (file.imports.length === 0 || whyGenerated(folder, file.name)) return [];
    const reaching = roots.filter(({ sources }) => sources.has(file));
    // A component's styles are no entry that could be compiled alone.
    const isCompilable = reaching.length > 0 && reaching.every(({ entry }) => /\.(scss|less|p?css)$/i.test(entry.name));
    if (!isCompilable || !/\.(scss|less|p?css)$/i.test(file.name) || file.encoding.startsWith('utf-16')) return [];
    const unrelated = own.filter((other) => reaching.every(({ sources }) => !sources.has(other)));
    return file.nodes.flatMap((node): LibraryImport[] => {
      const addresses = node.kind === 'import' ? importsIn([node]).map(({ address }) => address) : [];
      const parts = addresses
        .flatMap((address) => project.get(file.imports.find((each) => each.address === address)?.path ?? '') ?? [])
        .filter(({ name }) => isDependency(name));
      if (parts.length === 0 || parts.length < addresses.length || isNamedBy(unrelated, parts)) return [];
      return [{ file, node, address: addresses.join(', '), parts, entries: reaching.map(({ entry }) => entry) }];
    });
  });
}
