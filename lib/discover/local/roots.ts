// Chooses the folder to serve a local HTML file from, by the files that it refers to.
import os from 'node:os';
import path from 'node:path';
import { percentDecoded } from '../../urls/page-url.ts';
import { isFile, isWithin, realPath, statOf } from '../file-paths.ts';
import { readTextIfAny } from '../read-file.ts';

const MAX_SCANNED_BYTES = 20 * 2 ** 20;
const MAX_SCANNED_FILES = 500;
/** The extensions of web files. Their paths are found in quotes, or bare as in `url(…)`, `src=…` and `srcset`. */
const EXTENSION = String.raw`\.(?:x?html|htm|css|m?js|json|png|jpe?g|gif|svg|webp|avif|ico|woff2?|ttf|otf)`;
const REFERENCES = [
  new RegExp(String.raw`["'\x60]([^"'\x60<>\n:?#]{1,300}${EXTENSION})(?=["'\x60?#])`, 'gi'),
  new RegExp(String.raw`[(=\s]([^"'\x60<>\s():=?#]{1,300}${EXTENSION})(?=[\s)>?#])`, 'gi'),
];

/** `root` is served. `bases` are the folders at or below it that the pages mean by a leading `/`. */
export interface Root {
  root: string;
  bases: string[];
}

/** The root for each file and folder, given as real paths. Those of one site get the same object. */
export function chooseRoots(files: string[], folders: string[]): Map<string, Root> {
  const chosen = new Map<string, Root>();
  const roots: Root[] = [];
  const outermostFirst = (a: string, b: string): number => a.length - b.length;
  const rootsAround = (file: string): Root[] => roots.filter(({ root }) => isServedFrom(root, file));
  const added = (root: Root): Root => {
    roots.push(root);
    return root;
  };

  for (const folder of folders.toSorted(outermostFirst)) {
    chosen.set(folder, rootsAround(folder)[0] ?? added({ root: folder, bases: [folder] }));
  }
  const references = new Map<string, string[]>();
  const needs = files.flatMap((file) => {
    const [folder] = rootsAround(path.dirname(file));
    if (folder) chosen.set(file, folder);
    return folder ? [] : [{ file, ...neededRoot(file, references) }];
  });
  for (const { file, root, base } of needs.sort((a, b) => outermostFirst(a.root, b.root))) {
    // A page that means another folder by `/` belongs to another site, even inside this one.
    const fits = (outer: Root): boolean => !base || outer.root === root || outer.bases.includes(base);
    const shared = rootsAround(root).findLast(fits) ?? added({ root, bases: [] });
    if (base && !shared.bases.includes(base)) shared.bases.push(base);
    chosen.set(file, shared);
  }
  return chosen;
}

function isServedFrom(root: string, file: string): boolean {
  return (
    isWithin(root, file) &&
    !path
      .relative(root, file)
      .split(path.sep)
      .some((name) => name.startsWith('.'))
  );
}

/**
 * The deepest folder that holds the page and all that it refers to, also through its stylesheets and modules. For
 * `site/blog/post.html` with a link to `../css/main.css`, that is `site`. `base` is the folder in which the most
 * references with a leading `/` exist.
 */
export function neededRoot(page: string, references: Map<string, string[]>): { root: string; base?: string } {
  const candidates = servableFolders(page);
  const scanned = new Set([page]);
  const fromBase = new Set<string>();
  let height = 0;
  for (const file of scanned) {
    if (!references.has(file)) references.set(file, referencesIn(file));
    for (const reference of references.get(file) ?? []) {
      if (reference.startsWith('/')) {
        fromBase.add(reference);
        continue;
      }
      const target = path.resolve(path.dirname(file), reference);
      // `../site/a.css` ends where it began, but a URL must be able to go up on the way.
      const top = path.resolve(path.dirname(file), /^(\.\.?\/)*/.exec(reference)?.[0] ?? '');
      const needed = candidates.findIndex((folder) => isWithin(folder, top) && isWithin(folder, target));
      if (needed < 0 || !isFile(target)) continue;
      height = Math.max(height, needed);
      if (/\.(css|m?js)$/i.test(target) && scanned.size < MAX_SCANNED_FILES) scanned.add(target);
    }
  }
  const found = candidates.map((folder) => [...fromBase].filter((file) => statOf(path.join(folder, file))).length);
  const baseHeight = found.some(Boolean) ? found.indexOf(Math.max(...found)) : -1;
  return { root: candidates[Math.max(height, baseHeight)] ?? path.dirname(page), base: candidates[baseHeight] };
}

/** The page's folder and those above it that may be served: never a home, temp or system folder, or past a hidden one. */
function servableFolders(page: string): string[] {
  const offLimits = [os.homedir(), os.tmpdir()].filter(statOf).map(realPath);
  let folder = path.dirname(page);
  const folders = [folder];
  while (!path.basename(folder).startsWith('.')) {
    const parent = path.dirname(folder);
    if (parent === path.dirname(parent) || offLimits.some((limit) => isWithin(parent, limit))) break;
    folders.push(parent);
    folder = parent;
  }
  return folders;
}

function referencesIn(file: string): string[] {
  if ((statOf(file)?.size ?? 0) > MAX_SCANNED_BYTES) return [];
  // The browser will ask for an unreadable file too, and the page's result will say so.
  const text = readTextIfAny(file) ?? '';
  const found = REFERENCES.flatMap((pattern) => Array.from(text.matchAll(pattern), (match) => match[1] ?? ''));
  return [...new Set(found)].filter((reference) => !reference.startsWith('//')).map(percentDecoded);
}
