// Which partials an entry has, and which entry a partial, by the text of their imports.
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { projectPath, realPath } from '../discover/file-paths.ts';
import { importsInText } from '../places/imports.ts';
import { readProjectFile } from '../places/project-files.ts';
import { findImport, possibleFiles } from './find-import.ts';
import { type Language, languageOf } from './project-compiler.ts';

const MAX_FOLDERS_UP = 3;

export const isNamedAsPartial = (file: string): boolean => path.basename(file).startsWith('_');

/**
 * The files that an entry names, directly or not, without compiling it. For an import that leads nowhere, the paths at
 * which its file could yet appear.
 */
export function writtenImports(entry: string, language: Language): string[] {
  const files = new Set([entry]);
  for (const file of files) {
    const [folder, text] = [path.dirname(file), languageOf(file) && readProjectFile(file)];
    for (const { address } of importsInText(text?.replace(/(?<=@import)\s*\([^)]*\)/g, '') ?? '')) {
      const found = findImport(address, folder, language);
      for (const each of found ? [found] : possibleFiles(address, folder, language)) files.add(each);
    }
  }
  return [...files];
}

function entriesIn(folder: string, language: Language): string[] {
  try {
    const names = readdirSync(folder).filter((name) => languageOf(name) === language && !isNamedAsPartial(name));
    return names.map((name) => path.join(folder, name));
  } catch {
    return [];
  }
}

/** The outermost file that imports this one, in its folder or just above. */
export function entryImporting(partial: string, language: Language): string | undefined {
  const file = realPath(partial);
  const folders = Array.from({ length: MAX_FOLDERS_UP + 1 }, (_, up) => path.resolve(file, '../'.repeat(up + 1)));
  const [outermost] = folders
    .flatMap((folder) => entriesIn(folder, language))
    .map((entry) => ({ entry, imports: writtenImports(entry, language) }))
    .filter(({ entry, imports }) => entry !== file && imports.includes(file))
    .sort((a, b) => b.imports.length - a.imports.length);
  return outermost && projectPath(outermost.entry);
}
