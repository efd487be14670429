// Under `--spa` every path serves the app, so a hash router's `#/orders` is linked below each of them. A path is tried
// with a few routes that are known from another. If they look the same there, its other known routes are left out.
import { memoized } from '../collections/maps.ts';
import type { PageResult } from '../contracts/results/page-result.ts';
import { isMaskedUrl } from '../urls/url-tokens.ts';
import type { Link } from './sampling.ts';

const SAMPLE_SIZE = 2;

/** `/base?a=1#/orders` is the route `#/orders` of the app at `/`, with its query, under the path `/base`. */
export interface AppRoute {
  key: string;
  path: string;
}

interface Trial {
  triedCount: number;
  differs: boolean;
  waiting: Link[];
}

export interface HashRoutes {
  /** Takes a page, with what stands for its content, and its new links. Returns the links to follow now. */
  choose(url: string, content: string | undefined, links: Link[]): Link[];
}

/** The fingerprint of a page's elements and text, which ends its second identity. */
export const contentOf = ({ identities }: Partial<Pick<PageResult, 'identities'>>): string | undefined =>
  identities?.[1]?.split(' ').at(-1);

/** Makes one page of those that show the same at the same route, under whichever path. */
export function withRouteIdentity(result: PageResult, routeOf: (url: URL) => AppRoute | undefined): PageResult {
  const url = URL.parse(result.finalUrl);
  const route = url?.hash && !isMaskedUrl(url.href) ? routeOf(url) : undefined;
  const content = contentOf(result);
  return route && content ? { ...result, identities: [...result.identities, `route ${route.key} ${content}`] } : result;
}

/** `routeOf` knows the URLs that a local app answers. */
export function createHashRoutes(routeOf: (url: URL) => AppRoute | undefined): HashRoutes {
  const linked = new Set<string>();
  const contents = new Map<string, string | undefined>();
  const trialOf = memoized((): Trial => ({ triedCount: 0, differs: false, waiting: [] }));

  /** Returns the links that waited, if the page shows that its path matters. */
  function compare({ key, path }: AppRoute, content: string | undefined): Link[] {
    linked.add(key);
    if (!contents.has(key)) contents.set(key, content);
    if (content !== undefined && contents.get(key) === content) return [];
    const trial = trialOf(path);
    trial.differs = true;
    return trial.waiting.splice(0);
  }

  function isFollowed(link: Link): boolean {
    const url = new URL(link.url);
    const route = url.hash === '' ? undefined : routeOf(url);
    if (!route || linked.size < linked.add(route.key).size) return true;
    const trial = trialOf(route.path);
    if (trial.differs || trial.triedCount++ < SAMPLE_SIZE) return true;
    trial.waiting.push(link);
    return false;
  }

  return {
    choose(url, content, links) {
      const route = routeOf(new URL(url));
      return [...(route ? compare(route, content) : []), ...links.filter(isFollowed)];
    },
  };
}
