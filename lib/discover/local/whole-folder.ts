// Whether the audited pages are all that a served folder has.
import type { Notice } from '../../contracts/results/notice.ts';
import { countOf } from '../../text/figures.ts';
import { isWithin, projectPath } from '../file-paths.ts';
import { neededRoot } from './roots.ts';
import { fileOf, HTML_FILE, type Names, type Site } from './site-files.ts';
import { walkFolder } from './walk.ts';

/**
 * A file that was named on its own may lie in any folder, such as the home folder.
 * @limit finding Folders searched for pages beside a named file: {MAX_SEARCHED_FOLDERS}, then `unaudited-files`.
 */
const MAX_SEARCHED_FOLDERS = 2000;
const MAX_PAGES_READ_FOR_ROOT = 20;

const shown = (file: string): string => projectPath(file) || '.';

/** Undefined if the folder is too large to search, or cannot be read. */
function searchPages(site: Site): Names[] | undefined {
  try {
    const { pages, isCutShort } = walkFolder(site, [], HTML_FILE, MAX_SEARCHED_FOLDERS);
    return isCutShort ? undefined : pages;
  } catch {
    return undefined;
  }
}

/** What the audited files leave unseen. `listed` are the pages of the site's root, if that was named. */
export function unseenInFolder(site: Site, listed: Names[] | undefined, auditedFiles: Set<string>): Notice[] {
  const { root } = site;
  const reason = (message: string): Notice[] => [{ code: 'unaudited-files', message }];
  const files = (listed ?? searchPages(site))?.map((names) => fileOf(root, names).toString());
  if (!files) return reason(`The folder ${shown(root)} may hold other pages, and could not be searched for them.`);
  const [first, ...others] = files.filter((file) => !auditedFiles.has(file));
  if (first) return reason(`The folder has ${countOf(others.length + 1, 'other page')}, such as ${shown(first)}.`);
  const references = new Map<string, string[]>();
  const outer = files
    .slice(0, MAX_PAGES_READ_FOR_ROOT)
    .map((file) => neededRoot(file, references).root)
    .find((needed) => !isWithin(root, needed));
  return outer ? reason(`The folder is a part of the site in ${shown(outer)}, whose files its pages refer to.`) : [];
}
