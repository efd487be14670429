// What a local site answers for a URL path, where the pages' `/` is not the root of the served folder.
import { type Lookup, type Site, lookUp, namesOf, urlPathOf } from './site-files.ts';

export interface Routes {
  site: Site;
  /** The folders at or below the root that the pages mean by a leading `/`. */
  bases: string[];
  /** The base path that the root is served under, such as `/docs`, or the empty string. */
  prefix: string;
}

/**
 * The served root may be above the folder that pages mean by `/`. A missing `/a.css` then redirects to `/site/a.css`.
 */
export function lookUpFromBases(site: Site, bases: string[], urlPath: string): Lookup {
  const found = lookUp(site, urlPath);
  if (found.kind !== 'missing') return found;
  const moved = bases.filter((base) => base !== site.root).map((base) => urlPathOf(namesOf(site.root, base)) + urlPath);
  const existing = moved.find((candidate) => lookUp(site, candidate).kind !== 'missing');
  return existing ? { kind: 'redirect', urlPath: existing } : found;
}

/** With the prefix `/docs`, `/docs/a.css` is the file `a.css`. `/a.css` redirects there, so that a file has one URL. */
export function route({ site, bases, prefix }: Routes, urlPath: string): Lookup {
  if (prefix && urlPath === prefix) return { kind: 'redirect', urlPath: `${prefix}/` };
  const isBelowPrefix = urlPath.startsWith(`${prefix}/`);
  const found = isBelowPrefix ? lookUpFromBases(site, bases, urlPath.slice(prefix.length)) : undefined;
  if (found?.kind === 'redirect') return { kind: 'redirect', urlPath: prefix + found.urlPath };
  if (found && (found.kind !== 'missing' || !prefix)) return found;
  const exists = lookUpFromBases(site, bases, urlPath).kind !== 'missing';
  return exists ? { kind: 'redirect', urlPath: prefix + urlPath } : { kind: 'missing' };
}

/** Follows the redirects. */
export function routeToEnd(routes: Routes, urlPath: string): Lookup {
  const found = route(routes, urlPath);
  return found.kind === 'redirect' ? routeToEnd(routes, found.urlPath) : found;
}
