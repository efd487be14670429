// Where each pruned stylesheet goes below --out.
import { percentDecoded } from '../urls/page-url.ts';

const MAX_NAME_BYTES = 240;

/** A name that cannot leave its folder, and is legal on Windows. */
function fileName(segment: string): string {
  const name = percentDecoded(segment)
    .replace(/[\p{Cc}<>:"/\\|?*]/gu, '_')
    .replace(/[. ]$/, '_')
    .replace(/^(con|prn|aux|nul|com\d|lpt\d)(?=\.|$)/i, '_$1');
  return Buffer.byteLength(name) > MAX_NAME_BYTES
    ? Array.from(name)
        .slice(-MAX_NAME_BYTES / 4)
        .join('')
    : name;
}

function pathOf(url: string, siteOrigin: string | undefined): string {
  const { origin, protocol, host, pathname } = new URL(url);
  const segments = pathname.replace(/\/$/, '/index.css').split('/').filter(Boolean);
  if (protocol === 'file:') return fileName(segments.at(-1) ?? 'index.css');
  return [...(origin === siteOrigin ? [] : [host]), ...segments].map(fileName).join('/');
}

/**
 * The site's own stylesheets keep their URL's path, and those of another host go in a folder named after it. If two
 * paths collide, both get their id in the name, so that neither can be mistaken for the other.
 */
export function outputPaths(sheets: readonly { id: string; url: string }[], siteOrigin: string | undefined): string[] {
  const paths = sheets.map(({ url }) => pathOf(url, siteOrigin));
  // Some file systems ignore case and Unicode normalisation.
  const folded = paths.map((path) => path.normalize('NFC').toLowerCase());
  const useCounts = new Map<string, number>();
  for (const path of folded) {
    const folders = Array.from(path.matchAll(/\//g), ({ index }) => path.slice(0, index));
    for (const used of [path, ...folders]) useCounts.set(used, (useCounts.get(used) ?? 0) + 1);
  }
  return paths.map((path, index) =>
    useCounts.get(folded[index] ?? '') === 1
      ? path
      : path.replace(/(\.[^./]*)?$/, `.${sheets[index]?.id.slice(0, 8)}$&`),
  );
}
