import type { LinkLists } from '../../../contracts/results/page-result.ts';
import { isWebUrl, pageUrl } from '../../../urls/page-url.ts';
import { hasLayout, inspected } from '../dom/inspected.ts';
import { selectEverywhere } from '../dom/trees.ts';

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

/** The method that a script sends the link with, as Rails, Turbo, htmx, Unpoly and Laravel write it. */
function methodOf({ attributes }: Element): string | undefined {
  for (const { name, value } of attributes) {
    if (/(^|[-:])method$/.test(name) && /^(post|put|patch|delete)$/i.test(value.trim()))
      return value.trim().toLowerCase();
    if (name === 'onclick' && /\.(requestS|s)ubmit\(/.test(value)) return 'post';
    const [, method] = /(?:^|-)(?:hx|ic)-(post|put|patch|delete)/.exec(name) ?? [];
    if (method) return method;
  }
  return undefined;
}

function asksToConfirm({ attributes }: Element): boolean {
  return [...attributes].some(({ name, value }) => {
    if (name.includes('confirm')) return value !== 'false';
    if (name === 'class')
      return /(^|\s)(js-|needs?-|requires?-)?confirm(ation)?(-(link|delete|action))?(\s|$)/.test(value);
    return /click|^data-(bs-)?(action|toggle|controller)$/.test(name) && /confirm/i.test(value);
  });
}

/** Where the document's links lead, up to `maxLinks` different pages, and what their markup says that they do. */
export function links(maxLinks: number, logoutLabel: string): LinkLists {
  const pattern = new RegExp(logoutLabel, 'i');
  const { baseUrl } = inspected();
  const [all, logout, acting, resources] = [new Set<string>(), new Set<string>(), new Set<string>(), new Set<string>()];
  for (const link of selectEverywhere('a[*|href], area[href], link[rel~=alternate i][hreflang][href]')) {
    const target = all.size + resources.size < maxLinks ? targetOf(link, baseUrl) : undefined;
    if (target === undefined) continue;
    if (saysLogout(link, pattern)) logout.add(target);
    const method = methodOf(link);
    // `DELETE /items/1` acts by its method, and a plain link to `/items/1` shows the item.
    const isOnResource = method !== undefined && method !== 'post';
    (isOnResource ? resources : all).add(target);
    if (!isOnResource && (method !== undefined || asksToConfirm(link))) acting.add(target);
  }
  return { links: [...all], logoutLinks: [...logout], actingLinks: [...acting], resourceLinks: [...resources] };
}
