// The pages that a request names, in the order of the report: URLs, lists and folders, then sitemaps.
import type { PlannedPage } from '../contracts/request/discovery.ts';
import { pageUrl } from '../urls/page-url.ts';
import type { Admission } from './admission.ts';
import type { LocalSites } from './local/sites.ts';
import type { NamedTargets } from './named-targets.ts';

/** A sitemap has `/about` where a folder has `/about/` or `/about.html`. */
const routeOf = (url: string): string =>
  url.replace(/^\w+:\/\/[^/]+/, '').replace(/(\/|(\/index)?\.html)(?=[?#]|$)/, '');

export async function* startPages(
  { direct, listed }: NamedTargets,
  sitemaps: AsyncIterable<string>[],
  {
    local,
    admission,
    otherPages,
  }: { local: LocalSites; admission: Admission; otherPages?: (ownUrl: string) => AsyncIterable<string> },
): AsyncGenerator<PlannedPage> {
  async function* starts(): AsyncGenerator<{ url: string; isEntrance: boolean }> {
    for (const [index, target] of [...direct, ...listed].entries()) {
      const isEntrance = index < direct.length && target.kind !== 'folder';
      for (const url of target.kind === 'url' ? [pageUrl(target.url)] : local.pagesOf(target))
        yield { url, isEntrance };
    }
    for (const sitemap of sitemaps) for await (const url of sitemap) yield { url, isEntrance: false };
  }
  /** What only the other side of a comparison has comes last. */
  async function* startsOfBoth(): ReturnType<typeof starts> {
    const known = new Set<string>();
    let ownUrl: string | undefined;
    for await (const start of starts()) {
      ownUrl ??= start.url;
      if (otherPages) known.add(routeOf(start.url));
      yield start;
    }
    if (!otherPages || ownUrl === undefined) return;
    for await (const url of otherPages(ownUrl)) if (!known.has(routeOf(url))) yield { url, isEntrance: false };
  }
  for await (const { url, isEntrance } of startsOfBoth()) {
    const page = admission.admitStart(url, { isEntrance });
    if (page) yield page;
    if (admission.isCutShort()) return;
  }
}
