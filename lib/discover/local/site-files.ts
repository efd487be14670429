// Maps URL paths to the files of a local site, and back. Names are handled as bytes, since they need not be UTF-8.
import { realpathSync } from 'node:fs';
import path from 'node:path';
import { isWithin, statOf } from '../file-paths.ts';

export const HTML_FILE = /\.(x?html|htm)$/i;
const INDEX_FILES = ['index.html', 'index.htm', 'index.xhtml'];
const FORBIDDEN_IN_NAME = process.platform === 'win32' ? /[/\0\\:]/ : /[/\0]/;

/** The path segments of a file or folder below the root, as Latin-1 strings with one character for each byte. */
export type Names = readonly string[];

export interface Site {
  /** A real path, without symbolic links. */
  root: string;
  followSymlinks: boolean;
  /** The URL paths of files that the user named. They are served even if hidden or linked. */
  namedPaths: ReadonlySet<string>;
}

export type Lookup =
  | { kind: 'file'; names: Names }
  | { kind: 'redirect'; urlPath: string }
  | { kind: 'outside'; names: Names }
  | { kind: 'missing' };

export function namesOf(root: string, file: string): Names {
  const names = path.relative(root, file).split(path.sep).filter(Boolean);
  return names.map((name) => Buffer.from(name).toString('latin1'));
}

export function fileOf(root: string, names: Names): Buffer {
  return Buffer.concat([Buffer.from(root), ...names.map((name) => Buffer.from(path.sep + name, 'latin1'))]);
}

export function urlPathOf(names: Names): string {
  const escape = (byte: string): string => `%${byte.charCodeAt(0).toString(16).toUpperCase().padStart(2, '0')}`;
  return `/${names.map((name) => name.replace(/[^\w.~!$&'()*+,;=:@-]/g, escape)).join('/')}`;
}

/** The canonical URL path of a page. That of an `index.html` is its folder. */
export function pagePathOf(names: Names): string {
  return urlPathOf(names).replace(/\/index\.html$/, '/');
}

export function realPathAsLatin1(file: string | Buffer): string {
  return realpathSync.native(file, 'latin1');
}

export function leavesSite({ root, followSymlinks }: Site, names: Names): boolean {
  return !followSymlinks && !isWithin(realPathAsLatin1(root), realPathAsLatin1(fileOf(root, names)));
}

/** What a static host would answer for a URL path: the file, a folder's index, or the page without its `.html`. */
export function lookUp(site: Site, urlPath: string): Lookup {
  const unescape = (_: string, hex: string): string => String.fromCharCode(Number.parseInt(hex, 16));
  const segments = urlPath.split('/').filter(Boolean);
  const names = segments.map((segment) => segment.replace(/%([\da-f]{2})/gi, unescape));
  if (site.namedPaths.has(urlPathOf(names))) return { kind: 'file', names };
  if (names.some((name) => name.startsWith('.') || FORBIDDEN_IN_NAME.test(name))) return { kind: 'missing' };

  const isFile = (candidate: Names): boolean => statOf(fileOf(site.root, candidate))?.isFile() ?? false;
  const isFolderPath = urlPath.endsWith('/');
  const indexes = INDEX_FILES.map((index) => [...names, index]);
  const clean = [...names.slice(0, -1), `${names.at(-1)}.html`];
  const found = (isFolderPath ? indexes : [names, ...indexes, clean]).find(isFile);
  if (!found)
    return isFolderPath && names.length > 0 && isFile(clean) ? redirectTo(urlPathOf(clean)) : { kind: 'missing' };
  if (!site.namedPaths.has(urlPathOf(found)) && leavesSite(site, found)) return { kind: 'outside', names: found };
  // Without the slash, the page's relative URLs would start one folder too high.
  return indexes.includes(found) && !isFolderPath ? redirectTo(`${urlPathOf(names)}/`) : { kind: 'file', names: found };
}

function redirectTo(urlPath: string): Lookup {
  return { kind: 'redirect', urlPath };
}
