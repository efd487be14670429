import { isWebUrl, pageUrl } from '../../urls/page-url.ts';
import { hasLayout, inspected } from './inspected.ts';
import { selectEverywhere } from './trees.ts';

const XLINK = 'http://www.w3.org/1999/xlink';
const MAX_LABEL_LENGTH = 500;

function targetOf(link: Element, baseUrl: string): string | undefined {
  const written = link.getAttribute('href') ?? link.getAttributeNS(XLINK, 'href') ?? '';
  try {
    // The element's own `href` encodes the query as the page is encoded, but an SVG link has no such text, and a
    // document that was only parsed has no address.
    const url = new URL(hasLayout() && 'href' in link && typeof link.href === 'string' ? link.href : written, baseUrl);
    return isWebUrl(url) ? pageUrl(url) : undefined;
  } catch {
    return undefined;
  }
}

function saysLogout(link: Element, pattern: RegExp): boolean {
  const labels = [link.textContent, link.getAttribute('aria-label'), link.getAttribute('title')];
  return labels.some((label) => label && label.length <= MAX_LABEL_LENGTH && pattern.test(label.replace(/\s+/g, ' ')));
}

/** Where the document's links lead, up to `maxLinks` different pages, and which of them are labelled as logging out. */
export function links(maxLinks: number, logoutLabel: string): { links: string[]; logoutLinks: string[] } {
  const pattern = new RegExp(logoutLabel, 'i');
  const { baseUrl } = inspected();
  const [all, logout] = [new Set<string>(), new Set<string>()];
  for (const link of selectEverywhere('a[*|href], area[href], link[rel~=alternate i][hreflang][href]')) {
    const target = all.size < maxLinks ? targetOf(link, baseUrl) : undefined;
    if (target === undefined) continue;
    all.add(target);
    if (saysLogout(link, pattern)) logout.add(target);
  }
  return { links: [...all], logoutLinks: [...logout] };
}
