// Finds the file of an import by the habits of bundlers, whose settings are unknown to us.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { parseJson } from '../codecs/index.ts';
import { packageFolders, resolveImport, spellingsOf } from '../places/imports.ts';
import { realFile } from '../discover/file-paths.ts';
import type { Language } from './project-compiler.ts';

/** `@use "bootstrap"` means the file that the package names for the language. */
function packageEntry(name: string, folder: string, language: Language): string | undefined {
  for (const root of packageFolders(folder).map((each) => path.join(each, name))) {
    const manifest = realFile(path.join(root, 'package.json'));
    if (manifest === undefined) continue;
    const { [language]: own, style } = parseJson(readFileSync(manifest, 'utf8')) as Record<string, unknown>;
    const file = own ?? style;
    return typeof file === 'string' ? realFile(path.join(root, file)) : undefined;
  }
  return undefined;
}

/** Beside the importer or in a package. For the aliases `@/` and `~/`, in `src` or the working folder. */
export function findImport(address: string, importerFolder: string, language: Language): string | undefined {
  const folders = /^[@~]\//.test(address) ? [path.resolve('src'), process.cwd()] : [importerFolder];
  const syntax = language === 'less' ? 'less' : 'scss';
  for (const folder of folders) {
    const found = resolveImport({ address, isReference: false }, { path: path.join(folder, 'importer'), syntax }, []);
    if (found) return found.path;
  }
  return packageEntry(address.replace(/^(pkg:|~)/, ''), importerFolder, language);
}

/** The paths at which the file of an import that leads nowhere could yet appear. */
export function possibleFiles(address: string, folder: string, language: Language): string[] {
  const isAliased = /^[@~]\//.test(address);
  const spellings = spellingsOf(isAliased ? address.slice(2) : address, language === 'less');
  return (isAliased ? ['src', '.'] : [folder]).flatMap((root) =>
    spellings.filter((each) => /\.(s[ac]ss|less|css)$/.test(each)).map((each) => path.resolve(root, each)),
  );
}
