// The other side of a comparison: serves it if it is a folder, and finds the pages that only it may have.
import { CheckCssError, messageOf } from '../contracts/errors.ts';
import { quoted } from '../contracts/input-problems.ts';
import type { Invocation } from '../contracts/invocation.ts';
import type { Access } from '../contracts/request/access.ts';
import type { Discovery } from '../contracts/request/discovery.ts';
import type { PageRequest } from '../contracts/request/page-request.ts';
import type { Notice } from '../contracts/results/notice.ts';
import { onOtherSide, onOwnSide, rootsOfPage, type SideRoots, sideRoots } from '../urls/other-side.ts';
import { siteOf, withoutUrlSecrets } from '../urls/page-url.ts';
import { withoutTokens } from '../urls/url-tokens.ts';
import { type LocalSites, serveLocalSites } from './local/sites.ts';
import type { NamedTargets } from './named-targets.ts';
import { sitemapPages, type SitemapReader } from './sitemap.ts';
import { type LocalTarget, readTarget, type Target } from './target.ts';

export interface OtherSide {
  /** To be laid over the request's settings in each page's event. */
  settings: SideRoots & Pick<PageRequest, 'comparesFolders'>;
  /** Present if it is a folder or file of this machine. */
  local?: LocalSites;
  /** The pages that its folder or sitemap has, as URLs of the first side. `ownUrl` is any page of that side. */
  pages(ownUrl: string, reader: SitemapReader): AsyncGenerator<string>;
}

/** A sitemap stands for its folder. */
const siteOfSitemap = (sitemap: string | URL): URL => new URL('.', sitemap);

/** For a request that names nothing but URLs, these need no plan. */
export function comparedRootsOf({ urls, sitemaps, compare }: Discovery & { compare?: string }): SideRoots | undefined {
  if (compare === undefined) return undefined;
  return sideRoots([...urls.map((url) => new URL(url)), ...sitemaps.map(siteOfSitemap)], new URL(compare));
}

export function readComparedTarget(compare: string, { guard }: Invocation): Target {
  const target = readTarget(compare, guard ? undefined : '.');
  if (target.kind === 'bad') throw new CheckCssError('invalid-url', `--compare: ${target.message}`);
  return target;
}

function refuseSeveralSites(named: URL[]): void {
  const [first] = named;
  if (first && named.some((url) => siteOf(url) !== siteOf(first))) {
    const message =
      '--compare stands for one site, and the pages are of several. Compare each site in a run of its own.';
    throw new CheckCssError('invalid-request', message);
  }
}

/** A build that was made for `/docs/` stands for that path of a deployment. */
function rootsOfFolder(root: URL, named: URL[], ownRoot: URL | undefined): SideRoots {
  const hasSameBase = named.every(({ pathname }) => `${pathname}/`.startsWith(root.pathname));
  const ownPath = ownRoot?.pathname ?? (hasSameBase ? root.pathname : '/');
  return { comparedPath: ownPath.slice(0, -1), compare: root.href };
}

/**
 * A preview's robots.txt and sitemaps often name the live site. So each sitemap that they name is read on the other
 * side, and pages count by their paths.
 */
async function* sitemapPagesOf(
  own: URL,
  moved: (url: string) => string,
  reader: SitemapReader,
): AsyncGenerator<string> {
  const unreadable = (why: string): Notice => ({
    code: 'sitemap-unreadable',
    message: `The pages that only the other side has are not known. ${why}`,
  });
  const onGap = ({ message }: Notice): void => reader.onGap(unreadable(message));
  const other = new URL(moved(own.href));
  const isOfOwnSite = (url: string): boolean => siteOf(url) === siteOf(own) && siteOf(url) !== siteOf(other);
  const fetch: SitemapReader['fetch'] = (url, maxBytes) => reader.fetch(isOfOwnSite(url) ? moved(url) : url, maxBytes);
  // Only the root of a host has a robots.txt to name the sitemaps.
  if (own.pathname === '/' && (other.pathname !== '/' || other.search))
    other.pathname = other.pathname.replace(/\/?$/, '/sitemap.xml');
  try {
    yield* sitemapPages(other, { ...reader, fetch, onGap, onWarning() {} });
  } catch (thrown) {
    if (thrown instanceof CheckCssError && thrown.code === 'cancelled') throw thrown;
    reader.onGap(unreadable(`${messageOf(thrown)} To compare just the first side's pages, list them for --urls.`));
  }
}

export async function openOtherSide(
  settings: Discovery & Pick<Access, 'origins'> & { compare: string },
  { direct, listed, sitemaps }: NamedTargets,
  own: LocalSites,
  invocation: Invocation,
): Promise<OtherSide> {
  const target = readComparedTarget(settings.compare, invocation);
  const targets = [...direct, ...listed];
  const addressOf = (sites: LocalSites, each: LocalTarget): URL =>
    new URL((each.kind === 'folder' ? sites.rootOf(each) : sites.pagesOf(each)[0]) ?? '');
  const webSitemaps = sitemaps.filter((source) => source instanceof URL);
  const pages = targets.map((each) => (each.kind === 'url' ? each.url : addressOf(own, each)));
  refuseSeveralSites(pages);
  const named = [...pages, ...webSitemaps.map(siteOfSitemap)];

  if (target.kind === 'url') {
    const roots = sideRoots(named, target.url);
    const getsTokens =
      settings.origins?.includes(target.url.origin) ?? named.some(({ origin }) => origin === target.url.origin);
    const moved = (url: string): string => onOtherSide(getsTokens ? url : withoutTokens(url), roots);
    return {
      settings: roots,
      async *pages(ownUrl, reader) {
        for (const sitemap of webSitemaps)
          for await (const url of sitemapPagesOf(sitemap, moved, reader)) {
            const page = onOwnSide(url, roots, ownUrl);
            if (page) yield page;
          }
      },
    };
  }

  if (target.kind === 'file' && (targets.length !== 1 || sitemaps.length > 0)) {
    const message = `--compare ${quoted(withoutUrlSecrets(settings.compare))} is one page. Name one page to compare it with, or give its folder.`;
    throw new CheckCssError('invalid-request', message);
  }
  const local = await serveLocalSites([target], settings);
  const ownTarget = targets.find((each) => each.kind !== 'url');
  const ownRoot = ownTarget && new URL(own.rootOf(ownTarget));
  const address = addressOf(local, target);
  const roots =
    target.kind === 'folder' ? rootsOfFolder(address, named, ownRoot) : rootsOfPage(pages[0]?.pathname ?? '/', address);
  const isWholeSite = sitemaps.length > 0 || targets.some(({ kind }) => kind === 'folder');
  return {
    settings: { ...roots, comparesFolders: ownRoot !== undefined },
    local,
    async *pages(ownUrl) {
      for (const url of isWholeSite ? local.pagesOf(target) : []) {
        const page = onOwnSide(url, roots, ownUrl);
        // `about.html` may have become `about/index.html`.
        if (page) yield own.pageAt(new URL(page)) ?? page;
      }
    },
  };
}
