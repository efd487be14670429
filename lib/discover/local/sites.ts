import { CheckCssError } from '../../contracts/errors.ts';
import type { Notice } from '../../contracts/notice.ts';
import { pageUrl } from '../../urls/page-url.ts';
import type { LocalTarget } from '../target.ts';
import { type Root, chooseRoots } from './roots.ts';
import { type FileServer, serveFiles } from './server.ts';
import {
  HTML_FILE,
  type Lookup,
  type Names,
  type Site,
  fileOf,
  lookUp,
  namesOf,
  pagePathOf,
  urlPathOf,
} from './site-files.ts';
import { JUDGED_FILE, walkFolder } from './walk.ts';

const MAX_NAMED_LINKS = 10;

/** The local files and folders of a run, served on loopback. */
export interface LocalSites {
  pagesOf(target: LocalTarget): string[];
  serves(url: URL): boolean;
  /** The one URL of the page that a link to a served site leads to. Undefined for a file that is no page. */
  pageAt(link: URL): string | undefined;
  gaps(): Notice[];
  close(): Promise<void>;
}

interface ServedSite extends FileServer {
  find(urlPath: string): Lookup;
}

export async function serveLocalSites(targets: LocalTarget[], followSymlinks: boolean): Promise<LocalSites> {
  const pathsOf = (kind: string): string[] => targets.filter((target) => target.kind === kind).map(({ path }) => path);
  const roots = chooseRoots(pathsOf('file'), pathsOf('folder'));
  const served = new Map<string, ServedSite>();
  const pages = new Map<LocalTarget, string[]>();
  const refusedLinks = new Set<string>();
  const refuse = (root: string, names: Names): unknown => refusedLinks.add(fileOf(root, names).toString());

  async function close(): Promise<void> {
    await Promise.all([...served.values()].map((site) => site.close()));
  }

  async function serve({ root, bases }: Root, own: LocalTarget[]): Promise<void> {
    const files = own.filter(({ kind }) => kind === 'file');
    const namedPaths = new Set(files.map(({ path }) => urlPathOf(namesOf(root, path))));
    const site = { root, followSymlinks, namedPaths };
    const find = (urlPath: string): Lookup => lookUpFromBases(site, bases, urlPath);
    const server = await serveFiles(root, (urlPath) => {
      const found = find(urlPath);
      if (found.kind === 'outside' && JUDGED_FILE.test(urlPathOf(found.names))) refuse(root, found.names);
      return found;
    });
    served.set(server.origin, { ...server, find });

    for (const target of own) {
      const names = namesOf(root, target.path);
      const found = target.kind === 'folder' ? walkFolder(site, names) : { pages: [names], refusedLinks: [] };
      for (const link of found.refusedLinks) refuse(root, link);
      if (found.pages.length === 0) {
        const cure =
          found.refusedLinks.length > 0 ? 'Pass --follow-symlinks if links lead to them.' : 'Build the site first.';
        throw new CheckCssError('no-pages', `The folder ${target.path} holds no HTML files. ${cure}`);
      }
      pages.set(
        target,
        found.pages.map((page) => pageUrl(server.origin + pagePathOf(page) + target.suffix)),
      );
    }
  }

  try {
    for (const root of new Set(roots.values()))
      await serve(
        root,
        targets.filter(({ path }) => roots.get(path) === root),
      );
  } catch (thrown) {
    await close();
    throw thrown;
  }

  return {
    pagesOf: (target) => pages.get(target) ?? [],
    serves: (url) => served.has(url.origin),
    pageAt(link) {
      const site = served.get(link.origin);
      let found = site?.find(link.pathname);
      while (found?.kind === 'redirect') found = site?.find(found.urlPath);
      if (found?.kind !== 'file') return pageUrl(link);
      const isPage = HTML_FILE.test(urlPathOf(found.names));
      return isPage ? pageUrl(link.origin + pagePathOf(found.names) + link.search + link.hash) : undefined;
    },
    gaps: () => (refusedLinks.size > 0 ? [refusedLinksGap([...refusedLinks].sort())] : []),
    close,
  };
}

/**
 * The served root may be above the folder that pages mean by `/`. A missing `/a.css` then redirects to `/site/a.css`.
 */
function lookUpFromBases(site: Site, bases: string[], urlPath: string): Lookup {
  const found = lookUp(site, urlPath);
  if (found.kind !== 'missing') return found;
  const moved = bases.filter((base) => base !== site.root).map((base) => urlPathOf(namesOf(site.root, base)) + urlPath);
  const existing = moved.find((candidate) => lookUp(site, candidate).kind !== 'missing');
  return existing ? { kind: 'redirect', urlPath: existing } : found;
}

function refusedLinksGap(files: string[]): Notice {
  const more = files.length > MAX_NAMED_LINKS ? ` and ${files.length - MAX_NAMED_LINKS} more` : '';
  const named = files.slice(0, MAX_NAMED_LINKS).join(', ') + more;
  return {
    code: 'symlink-not-followed',
    message: `Symbolic links that lead out of the site's folder were not served: ${named}. Pass --follow-symlinks to serve them.`,
  };
}
