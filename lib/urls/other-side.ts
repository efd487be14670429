// Where a page is on the other side of a comparison, and back.
import { pageUrl } from './page-url.ts';

/** The pages at and below `comparedPath` are found below the URL `compare`. */
export interface SideRoots {
  /** Without a closing slash, so the empty string for a whole site. */
  comparedPath: string;
  compare: string;
}

const withoutSlash = (path: string): string => path.replace(/\/$/, '');
const folderOf = (path: string): string => path.replace(/[^/]*$/, '');
const isBelow = (path: string, root: string): boolean => `${path}/`.startsWith(`${root}/`);

/** Two addresses of one page give the roots: `/v1/shop/cart` and `/v2/shop/cart` give `/v1` and `/v2/`. */
export function rootsOfPage(ownPath: string, other: URL): SideRoots {
  const [own = [], theirs = []] = [ownPath, other.pathname].map((path) => withoutSlash(path).split('/'));
  const root = new URL(other);
  root.hash = '';
  while (own.length > 1 && own.at(-1) === theirs.at(-1)) {
    own.pop();
    theirs.pop();
    root.pathname = `${theirs.join('/')}/`;
  }
  return { comparedPath: own.join('/'), compare: root.href };
}

function sharedPath([first = '/', ...others]: string[]): string {
  let shared = first;
  while (shared !== '/' && !others.every((path) => isBelow(path, withoutSlash(shared))))
    shared = folderOf(withoutSlash(shared));
  return shared;
}

/**
 * A bare origin has each page at the same path. A URL with a path stands for the page that was named, or for the
 * folder that the named pages share:
 *
 *     named                  other                     so /docs/a is at
 *     a.test/docs/           b.test                    b.test/docs/a
 *     a.test/docs/           b.test/pr-1/docs/         b.test/pr-1/docs/a
 *     a.test/docs/           a.test/next/              a.test/next/a
 *     a.test/docs/a          b.test/pr-1/              b.test/pr-1/docs/a     (a folder is no page)
 */
export function sideRoots(named: URL[], other: URL): SideRoots {
  if (other.pathname === '/') return rootsOfPage('/', other);
  const path = sharedPath(named.map(({ pathname }) => pathname));
  const roots = rootsOfPage(path, other);
  const isFolderForPage = other.pathname.endsWith('/') && !path.endsWith('/') && roots.comparedPath === path;
  if (!isFolderForPage) return roots;
  return rootsOfPage(named[0]?.origin === other.origin ? folderOf(path) : '/', other);
}

/** The parameters of a query, as they are written. */
const parametersOf = ({ search }: URL): string[] => search.slice(1).split('&').filter(Boolean);
const nameOf = (parameter: string): string => parameter.replace(/=.*/s, '');

/** It has the page's query and route, and the query of `compare`. A page outside the root keeps its path. */
export function onOtherSide(url: string | URL, { comparedPath, compare }: SideRoots): string {
  const [own, other] = [new URL(url), new URL(compare)];
  const rest = own.pathname.slice(comparedPath.length);
  if (!isBelow(own.pathname, comparedPath)) other.pathname = own.pathname;
  else if (rest.length > 1) other.pathname = withoutSlash(other.pathname) + rest;
  const added = parametersOf(other);
  const kept = parametersOf(own).filter((parameter) => !added.map(nameOf).includes(nameOf(parameter)));
  other.search = [...kept, ...added].join('&');
  other.hash = own.hash;
  return pageUrl(other);
}

/** The way back, to the origin of `ownUrl`. Undefined for a URL outside the other side's root. */
export function onOwnSide(url: string | URL, { comparedPath, compare }: SideRoots, ownUrl: string): string | undefined {
  const [other, root, own] = [new URL(url), new URL(compare), new URL(ownUrl)];
  if (!isBelow(other.pathname, withoutSlash(root.pathname))) return undefined;
  own.pathname = comparedPath + other.pathname.slice(withoutSlash(root.pathname).length);
  own.search = parametersOf(other)
    .filter((parameter) => !parametersOf(root).includes(parameter))
    .join('&');
  own.hash = other.hash;
  return pageUrl(own);
}
