import { readdirSync } from 'node:fs';
import { CheckCssError, messageOf } from '../../contracts/errors.ts';
import { runKeys } from '../../contracts/results/run-keys.ts';
import { statOf } from '../file-paths.ts';
import { HTML_FILE, type Names, type Site, fileOf, leavesSite, realPathAsLatin1 } from './site-files.ts';

/** Files that a verdict can depend on. */
export const JUDGED_FILE = /\.(x?html|htm|css|[cm]?js)$/i;

interface Entry {
  name: string;
  isLink: boolean;
}

/** The HTML files, or other `wanted` ones, below a folder, in a fixed order, and the symbolic links that were not followed out of the site. */
export function walkFolder(
  site: Site,
  folder: Names,
  wanted = HTML_FILE,
  maxFolders = Infinity,
): { pages: Names[]; refusedLinks: Names[]; isCutShort: boolean } {
  const pages: Names[] = [];
  const refusedLinks: Names[] = [];
  const visited = new Set<string>();
  const linkedFolders: Names[] = [];

  function visit(parent: Names): void {
    const real = realPathAsLatin1(fileOf(site.root, parent));
    if (visited.has(real) || visited.size > maxFolders) return;
    visited.add(real);
    const folders: Names[] = [];
    for (const { name, isLink } of withoutStoredRun(entriesOf(fileOf(site.root, parent)))) {
      const names = [...parent, name];
      const stats = statOf(fileOf(site.root, names));
      const isFolder = stats?.isDirectory();
      if (!isFolder && !(stats?.isFile() && (JUDGED_FILE.test(name) || wanted.test(name)))) continue;
      if (isLink && leavesSite(site, names)) refusedLinks.push(names);
      else if (isFolder) (isLink ? linkedFolders : folders).push(names);
      else if (wanted.test(name)) pages.push(names);
    }
    folders.forEach(visit);
  }

  visit(folder);
  // Linked folders come last, so that a folder with two names is listed under its real one.
  for (const linked of linkedFolders) visit(linked);
  return { pages, refusedLinks, isCutShort: visited.size > maxFolders };
}

/** A run that is kept among the site's files is no part of the site. */
export function withoutStoredRun<Named extends { name: string }>(entries: Named[]): Named[] {
  const isRun = ({ name }: Named): boolean => `${name}/` === runKeys.folder;
  return entries.some(isRun) ? entries.filter((entry) => !isRun(entry) && entry.name !== runKeys.htmlReport) : entries;
}

function entriesOf(folder: Buffer): Entry[] {
  try {
    return readdirSync(folder, { withFileTypes: true, encoding: 'buffer' })
      .map((entry) => ({ name: entry.name.toString('latin1'), isLink: entry.isSymbolicLink() }))
      .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
      .sort((a, b) => Number(b.name === 'index.html') - Number(a.name === 'index.html') || (a.name < b.name ? -1 : 1));
  } catch (thrown) {
    throw new CheckCssError('invalid-url', `Cannot read the folder ${folder.toString()}: ${messageOf(thrown)}`);
  }
}
