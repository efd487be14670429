import { statSync } from 'node:fs';
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { Discovery } from '../../contracts/request/discovery.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import { firstOf } from '../../text/first-of.ts';
import { pageUrl } from '../../urls/page-url.ts';
import type { AppRoute } from '../hash-routes.ts';
import type { LocalTarget } from '../target.ts';
import { detectPrefix, toPrefix } from './base-path.ts';
import { type Routes, lookUpFromBases, route, routeToEnd } from './routes.ts';
import { type Root, chooseRoots } from './roots.ts';
import { type FileServer, serveFiles } from './server.ts';
import { HTML_FILE, type Names, type Site, fileOf, namesOf, pagePathOf, urlPathOf } from './site-files.ts';
import { JUDGED_FILE, walkFolder } from './walk.ts';
import { unseenInFolder } from './whole-folder.ts';

const MAX_NAMED_LINKS = 10;
const MAX_STAMPED_PATHS = 100_000;

/** The local files and folders of a run, served on loopback. */
export interface LocalSites {
  pagesOf(target: LocalTarget): string[];
  /** The URL of the folder that it is served from, with its base path and a closing slash. */
  rootOf(target: LocalTarget): string;
  serves(url: URL): boolean;
  /** The one URL of the page that a link to a served site leads to. Undefined for a file that is no page. */
  pageAt(link: URL): string | undefined;
  /** The absolute path of the file that a URL is served from. The app of `spa` is no route's file. */
  fileAt(url: URL): string | undefined;
  /** Whether a URL has no file, and could be a route of a single-page app. */
  mayBeRoute(url: URL): boolean;
  /** Under `spa`, the route of a URL that the app answers. */
  appRouteAt: (url: URL) => AppRoute | undefined;
  /** Whether a URL is the only page of its folder, as that of a single-page app is. */
  isOnlyPage(url: string): boolean;
  /** What these pages leave unseen of the folders that they are served from. */
  unseenBeside(auditedUrls: URL[]): Notice[];
  /** Whether a path that was asked for would now get another answer. */
  hasChangedFiles(): boolean;
  /** Whether its folders now hold other pages. */
  hasOtherPages(): boolean;
  warnings: Notice[];
  gaps(): Notice[];
  close(): Promise<void>;
}

/** What tells how much of the local folders a run has seen. */
export type Folders = Pick<LocalSites, 'serves' | 'unseenBeside'>;

interface ServedSite extends FileServer, Routes {
  /** The file that `spa` answers routes with. */
  app: Names | undefined;
  /** All its pages, if its root was named. */
  listed: Names[] | undefined;
  /** By the path that was asked for, what it led to at first. */
  stamps: Map<string, string>;
  pageNames: Map<LocalTarget, Names[]>;
}

function stampOf(routes: Routes, urlPath: string): string {
  const found = route(routes, urlPath);
  const stat =
    found.kind === 'file' ? statSync(fileOf(routes.site.root, found.names), { throwIfNoEntry: false }) : undefined;
  // A reproducible build gives all its files one time of modification.
  return stat ? `${stat.mtimeMs} ${stat.ctimeMs} ${stat.size}` : found.kind;
}

export async function serveLocalSites(
  targets: LocalTarget[],
  settings: Pick<Discovery, 'followSymlinks' | 'base' | 'spa'>,
): Promise<LocalSites> {
  const pathsOf = (kind: string): string[] => targets.filter((target) => target.kind === kind).map(({ path }) => path);
  const roots = chooseRoots(pathsOf('file'), pathsOf('folder'));
  const served = new Map<string, ServedSite>();
  const pages = new Map<LocalTarget, string[]>();
  const rootUrls = new Map<LocalTarget, string>();
  const warnings: Notice[] = [];
  const refusedLinks = new Set<string>();
  const refuse = (root: string, names: Names): unknown => refusedLinks.add(fileOf(root, names).toString());

  async function close(): Promise<void> {
    await Promise.all([...served.values()].map((site) => site.close()));
  }

  async function serve({ root, bases }: Root, own: LocalTarget[]): Promise<void> {
    const files = own.filter(({ kind }) => kind === 'file');
    const namedPaths = new Set(files.map(({ path }) => urlPathOf(namesOf(root, path))));
    const site = { root, followSymlinks: settings.followSymlinks, namedPaths };
    const pageNames = new Map(own.map((target) => [target, findPages(site, target)]));
    const allNames = [...pageNames.values()].flat();
    const exists = (urlPath: string): boolean => lookUpFromBases(site, bases, urlPath).kind !== 'missing';
    const pageFiles = allNames.map((names) => fileOf(root, names));
    const prefix = settings.base === undefined ? detectPrefix(pageFiles, exists) : toPrefix(settings.base);
    if (prefix && settings.base === undefined) warnings.push(detectedBaseWarning(root, prefix));
    // The app is the file that was named, or else the folder's index.
    const [first] = allNames;
    const app = own[0]?.kind === 'file' || first?.at(-1) === 'index.html' ? first : undefined;
    if (settings.spa && !app) {
      throw new CheckCssError(
        'no-pages',
        `--spa needs an index.html in ${root}. Name the folder that has it, or the app's HTML file.`,
      );
    }

    const routes = { site, bases, prefix };
    const stamps = new Map<string, string>();
    const stamp = (urlPath: string): unknown =>
      stamps.has(urlPath) || stamps.size === MAX_STAMPED_PATHS || stamps.set(urlPath, stampOf(routes, urlPath));
    if (settings.spa && app) stamp(prefix + urlPathOf(app));
    const server = await serveFiles(root, (urlPath, wantsPage) => {
      stamp(urlPath);
      const found = route(routes, urlPath);
      if (found.kind === 'outside' && JUDGED_FILE.test(urlPathOf(found.names))) refuse(root, found.names);
      // A missing script or data file must stay missing, so only a navigation gets the app.
      return found.kind === 'missing' && settings.spa && wantsPage && app ? { kind: 'file', names: app } : found;
    });
    const whole = own.find(({ path }) => path === root);
    served.set(server.origin, { ...server, ...routes, app, stamps, pageNames, listed: whole && pageNames.get(whole) });
    for (const [target, found] of pageNames) {
      rootUrls.set(target, `${server.origin}${prefix}/`);
      pages.set(
        target,
        found.map((page) => pageUrl(server.origin + prefix + pagePathOf(page) + target.suffix)),
      );
    }
  }

  function findPages(site: Site, target: LocalTarget): Names[] {
    const names = namesOf(site.root, target.path);
    if (target.kind === 'file') return [names];
    const found = walkFolder(site, names);
    for (const link of found.refusedLinks) refuse(site.root, link);
    if (found.pages.length > 0) return found.pages;
    const cure =
      found.refusedLinks.length > 0 ? 'Pass --follow-symlinks if links lead to them.' : 'Build the site first.';
    throw new CheckCssError('no-pages', `The folder ${target.path} holds no HTML files. ${cure}`);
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

  function fileAt(url: URL): string | undefined {
    const site = served.get(url.origin);
    const found = site && routeToEnd(site, url.pathname);
    return site && found?.kind === 'file' ? fileOf(site.site.root, found.names).toString() : undefined;
  }

  const onlyPages = new Set(
    [...pages].flatMap(([{ kind }, urls]) => (kind === 'folder' && urls.length === 1 ? urls : [])),
  );
  return {
    pagesOf: (target) => pages.get(target) ?? [],
    rootOf: (target) => rootUrls.get(target) ?? '',
    serves: (url) => served.has(url.origin),
    pageAt(link) {
      const site = served.get(link.origin);
      if (!site) return pageUrl(link);
      const found = routeToEnd(site, link.pathname);
      // What lies outside the base path belongs to another site on the same host.
      if (found.kind !== 'file') return link.pathname.startsWith(`${site.prefix}/`) ? pageUrl(link) : undefined;
      const isPage = HTML_FILE.test(urlPathOf(found.names));
      return isPage
        ? pageUrl(link.origin + site.prefix + pagePathOf(found.names) + link.search + link.hash)
        : undefined;
    },
    fileAt,
    unseenBeside(auditedUrls) {
      const files = new Set(auditedUrls.flatMap((url) => fileAt(url) ?? []));
      const origins = new Set(auditedUrls.map(({ origin }) => origin));
      return [...served.values()].flatMap(({ origin, site, listed }) =>
        origins.has(origin) ? unseenInFolder(site, listed, files) : [],
      );
    },
    mayBeRoute(url) {
      const site = served.get(url.origin);
      return (
        site !== undefined &&
        site.app !== undefined &&
        !/\.\w{2,5}$/.test(url.pathname) &&
        route(site, url.pathname).kind === 'missing'
      );
    },
    appRouteAt(url) {
      const site = settings.spa ? served.get(url.origin) : undefined;
      if (!site?.app) return undefined;
      const found = routeToEnd(site, url.pathname);
      const isOtherFile = found.kind === 'file' && urlPathOf(found.names) !== urlPathOf(site.app);
      return isOtherFile ? undefined : { key: url.origin + url.search + url.hash, path: url.origin + url.pathname };
    },
    isOnlyPage: (url) => onlyPages.has(url),
    hasChangedFiles: () =>
      [...served.values()].some((site) =>
        [...site.stamps].some(([urlPath, stamp]) => stampOf(site, urlPath) !== stamp),
      ),
    hasOtherPages: () =>
      [...served.values()].some(({ site, pageNames }) =>
        [...pageNames].some(([target, names]) => !isDeepStrictEqual(findPages(site, target), names)),
      ),
    warnings,
    gaps: () => (refusedLinks.size > 0 ? [refusedLinksGap([...refusedLinks].sort())] : []),
    close,
  };
}

function detectedBaseWarning(root: string, prefix: string): Notice {
  const message = `${basename(root)} was served under ${prefix}/, where its pages look for their files. Pass --base to set the path yourself.`;
  return { code: 'base-detected', message };
}

function refusedLinksGap(files: string[]): Notice {
  const named = firstOf(files, MAX_NAMED_LINKS);
  return {
    code: 'symlink-not-followed',
    message: `Symbolic links that lead out of the site's folder were not served: ${named}. Pass --follow-symlinks to serve them.`,
  };
}
