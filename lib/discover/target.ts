import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { quoted } from '../contracts/input-problems.ts';
import { hasScheme, parseWebUrl } from '../urls/page-url.ts';
import { isMaskedUrl } from '../urls/url-tokens.ts';
import { realPath, statOf } from './file-paths.ts';
import { HTML_FILE } from './local/site-files.ts';

/** @limit finding URL: {MAX_URL_LENGTH} characters. A longer link is not followed. */
export const MAX_URL_LENGTH = 8192;
const PATH_LIKE = /^([a-z]:)?[\\/]|^[.~]|\\|\.(x?html|htm)$/i;
const OTHER_FILES: [RegExp, string][] = [
  [/\.xml(\.gz)?$/i, ' Pass a sitemap with --sitemap.'],
  [/\.(txt|[ct]sv)$/i, ' Pass a list of pages with --urls.'],
  [/\.jsonc?$/i, ' Pass a list of pages with --urls, and a config file with --config.'],
  [/\.css$/i, ' Pass a stylesheet with --css, beside the pages to judge it on.'],
];

/** A local page or site. `suffix` is the query or route written after a file's name. */
export interface LocalTarget {
  kind: 'file' | 'folder';
  path: string;
  suffix: string;
}
export type Target = LocalTarget | { kind: 'url'; url: URL };

/**
 * Reads an argument as a URL, an HTML file or a folder. Without `folder` to resolve paths from, only URLs are accepted.
 */
export function readTarget(written: string, folder?: string): Target | { kind: 'bad'; message: string } {
  const bad = (message: string): { kind: 'bad'; message: string } => ({
    kind: 'bad',
    message: `${quoted(written)} ${message}`,
  });
  if (written.length > MAX_URL_LENGTH) return bad(`is longer than ${MAX_URL_LENGTH} characters.`);
  if (isMaskedUrl(written)) return bad('has *** in place of its token, as a report shows it. Give the whole URL.');

  const isFileUrl = /^file:/i.test(written);
  const local = folder !== undefined && (isFileUrl || !hasScheme(written)) ? findOnDisk(written, folder) : undefined;
  if (local?.kind === 'file' && !HTML_FILE.test(local.path)) {
    return bad(`is no HTML file.${OTHER_FILES.find(([extension]) => extension.test(local.path))?.[1] ?? ''}`);
  }
  if (local) return local;

  const url = parseWebUrl(written);
  if (url) return { kind: 'url', url };
  if (folder === undefined) return bad('is no http or https URL. Local files cannot be audited over the network.');
  if (isFileUrl || (!hasScheme(written) && PATH_LIKE.test(written)))
    return bad('is no file or folder that exists, and no full URL.');
  return bad(/^https?:\/\//i.test(written) ? 'is not a valid URL.' : 'is no http or https URL, file or folder.');
}

/** The file or folder that an argument names, if there is one. */
export function findOnDisk(written: string, folder: string): LocalTarget | undefined {
  const [, name = '', suffix = ''] = /^([^?#]*)(.*)$/s.exec(written) ?? [];
  const candidates = /^file:/i.test(written)
    ? [{ name: pathOfFileUrl(name), suffix }]
    : [
        { name: written, suffix: '' },
        { name, suffix },
        // Written on Windows and read elsewhere, or with the quote that `"dist\"` leaves in cmd.
        { name: name.replaceAll('\\', '/').replace(/"$/, ''), suffix },
      ];
  for (const candidate of candidates.filter((each) => each.name)) {
    const file = path.resolve(folder, candidate.name);
    const stats = statOf(file);
    if (stats?.isDirectory() && !candidate.suffix) return { kind: 'folder', path: realPath(file), suffix: '' };
    if (stats?.isFile()) {
      // A symbolic link to a page is not resolved, since the page's relative URLs start from the link's folder.
      const unresolved = path.join(realPath(path.dirname(file)), path.basename(file));
      return { kind: 'file', path: unresolved, suffix: candidate.suffix };
    }
  }
  return undefined;
}

function pathOfFileUrl(url: string): string {
  try {
    return fileURLToPath(url);
  } catch {
    return '';
  }
}
