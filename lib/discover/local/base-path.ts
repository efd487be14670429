// Finds the path that a site was built to be served under, as with `vite build --base /docs/`.
import { readTextIfAny } from '../read-file.ts';

const MAX_SCANNED_PAGES = 20;
const ASSET_PATH = /\b(?:src|href)\s*=\s*["']?(\/(?!\/)[^"'<>\s?#]{1,500}\.(?:css|m?js))(?=["'\s>?#])/gi;
const BASE_ELEMENT = /<base\s[^<>]{0,200}?\bhref\s*=\s*["']?(\/(?!\/)[^"'<>\s?#]{1,500}\/)["'\s>]/i;

/** `docs`, `/docs` and `/docs/` all give `/docs`, and `/` gives the empty string. */
export function toPrefix(basePath: string): string {
  return new URL(`http://site/${basePath.replace(/^\/+/, '')}`).pathname.replace(/\/+$/, '');
}

/**
 * Each stylesheet and script of the first pages votes for the shortest prefix without which it exists. If the page asks
 * for `/docs/assets/a.css` and the folder has `assets/a.css`, that is `/docs`. A tie goes to no prefix.
 */
export function detectPrefix(pageFiles: Buffer[], exists: (urlPath: string) => boolean): string {
  const texts = pageFiles.slice(0, MAX_SCANNED_PAGES).map((file) => readTextIfAny(file) ?? '');
  const assets = new Set(texts.flatMap((text) => Array.from(text.matchAll(ASSET_PATH), (match) => match[1] ?? '')));
  const votes = new Map([['', 0]]);
  const vote = (prefix: string): unknown => votes.set(prefix, (votes.get(prefix) ?? 0) + 1);
  for (const asset of assets) {
    const slash = [...asset.matchAll(/\//g)].find(({ index }) => exists(asset.slice(index)));
    if (slash) vote(toPrefix(asset.slice(0, slash.index)));
  }
  // Angular writes relative URLs, and the prefix only here.
  const base = BASE_ELEMENT.exec(texts[0] ?? '')?.[1];
  if (base && !exists(base)) vote(toPrefix(base));
  return [...votes].reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}
