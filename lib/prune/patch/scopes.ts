// A build joins many files, and two of them may each have a `.title` of their own. This tells which files have a scope.
import { namesIn } from '../../css/selector-pattern.ts';
import { isModuleFile } from '../../css/source-tree.ts';
import { writtenRulesIn } from '../../css/written-rules.ts';
import type { WrittenNames } from '../../places/plain-selectors.ts';
import type { SourceFile } from './project.ts';

export const isModule = ({ name, blocks }: SourceFile): boolean =>
  isModuleFile(name) || blocks.some(({ scope }) => scope === 'module');

/** Whether the build marks or renames each of its selectors, but for those that ask it not to. */
export const isScopedFile = (file: SourceFile): boolean =>
  file.blocks.length > 0 ? file.blocks.every(({ scope }) => scope !== 'global') : isModule(file);

/** The classes that the files spell. */
export function writtenNamesIn(files: SourceFile[]): WrittenNames {
  const bare = (selectors: string[]): Set<string> => new Set(selectors.flatMap(namesIn).map((name) => name.slice(1)));
  const selectorsIn = ({ nodes }: SourceFile): string[] => writtenRulesIn(nodes).flatMap(({ selectors }) => selectors);
  return { all: bare(files.flatMap(selectorsIn)), inModules: bare(files.filter(isModule).flatMap(selectorsIn)) };
}
