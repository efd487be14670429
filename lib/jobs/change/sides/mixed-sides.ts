// Makes sure that each side shows its own page. Two views of one page would look like no change.
import type { Notice } from '../../../contracts/results/notice.ts';
import { NotAPage } from '../../../browser/loading/not-a-page.ts';
import { hasHashedName } from '../../../css/edits/rehashed-urls.ts';
import { fetchBytes } from '../../../network/fetch.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import { fetchFile, textOf } from '../../../page/gather/files/files.ts';
import { siteOf } from '../../../urls/page-url.ts';
import type { Side } from './side-visits.ts';

export interface ShownSide {
  /** As requested. */
  url: string;
  shownUrl: string;
  rootUrl: string;
  /** Of the stylesheets and frames that it loaded. */
  partUrls: string[];
  scriptUrls: string[];
}

const mixed = (message: string): Notice => ({ code: 'sides-mixed', message });

/** Like a file, it is passed over. */
class SharedPage extends NotAPage {
  override readonly notice: Notice;

  constructor(url: string) {
    super(url);
    this.notice = { code: 'shared-page', message: `Both sides show ${url}, which belongs to neither.` };
  }
}

/** Throws for a page outside two roots on one host, and for one that both sides redirect to a third site. */
export function skipSharedPage({ before, after }: Record<Side, ShownSide>): void {
  const isOutside = before.url === after.url && before.rootUrl !== after.rootUrl;
  const isElsewhere = [before, after].every(({ url }) => siteOf(url) !== siteOf(before.shownUrl));
  if (before.shownUrl === after.shownUrl && (isOutside || isElsewhere)) throw new SharedPage(before.shownUrl);
}

/** Why the two pages cannot be compared, if they cannot. */
export function wrongPageGap({ before, after }: Record<Side, ShownSide>): Notice | undefined {
  const [ownSite, otherSite] = [siteOf(before.url), siteOf(after.url)];
  if (siteOf(after.shownUrl) !== otherSite) {
    const cure = 'If that is the other side, give its address to --compare.';
    return mixed(`The other side leads from ${after.url} to ${after.shownUrl}, so it was not compared. ${cure}`);
  }
  const isOnePage = before.shownUrl === after.shownUrl && before.url !== after.url;
  return isOnePage || (ownSite !== otherSite && siteOf(before.shownUrl) === otherSite)
    ? mixed(`Both sides lead to ${before.shownUrl}, so nothing was compared.`)
    : undefined;
}

/** On one host, the sides are told apart by their folders, and what is in neither is common to both. */
function isLent(url: string, side: ShownSide, lender: ShownSide): boolean {
  if (siteOf(side.shownUrl) !== siteOf(lender.shownUrl)) return siteOf(url) === siteOf(lender.shownUrl);
  const hasFolder = new URL(lender.rootUrl).pathname !== '/';
  const isOwn = side.rootUrl.length >= lender.rootUrl.length && url.startsWith(`${side.rootUrl}/`);
  return hasFolder && url.startsWith(`${lender.rootUrl}/`) && !isOwn;
}

/**
 * Whether a side's own version of a file is the one that it borrows, as when a preview takes unchanged files from the live
 * site. A hash in the name says so. Otherwise it must serve the same text, with no `url()` that could lead to other images.
 */
async function isUnchanged(
  url: string,
  side: ShownSide,
  lender: ShownSide,
  contexts: [own: GatherContext, lent: GatherContext],
): Promise<boolean> {
  if (![...lender.partUrls, ...lender.scriptUrls].includes(url)) return false;
  const { pathname, search } = new URL(url);
  if (!/\.(css|m?js)$/.test(pathname)) return false;
  if (hasHashedName(pathname.replace(/.*\//, ''))) return true;
  if (!pathname.endsWith('.css')) return false;
  const ownUrl = url.startsWith(`${lender.rootUrl}/`)
    ? side.rootUrl + url.slice(lender.rootUrl.length)
    : new URL(side.rootUrl).origin + pathname + search;
  const [own, lent] = await Promise.all([fetchFile(ownUrl, contexts[0]), fetchFile(url, contexts[1])]);
  if ('why' in own || 'why' in lent || isLent(own.url, side, lender)) return false;
  return textOf(own) === textOf(lent) && !/url\((?!\s*["']?(data:|#))|image-set\(/i.test(textOf(own));
}

/** A side that takes its CSS, a frame or all its code from the other one does not show its own. */
export async function borrowedPartGaps(
  shown: Record<Side, ShownSide>,
  contexts: Record<Side, GatherContext>,
): Promise<Notice[]> {
  const names = { before: 'first', after: 'other' };
  async function borrowed(name: Side, lenderName: Side): Promise<Notice[]> {
    const [side, lender] = [shown[name], shown[lenderName]];
    const hasOwnCode = side.scriptUrls.some((url) => url.startsWith(`${side.rootUrl}/`));
    for (const url of [...side.partUrls, ...(hasOwnCode ? [] : side.scriptUrls)]) {
      if (!isLent(url, side, lender) || (await isUnchanged(url, side, lender, [contexts[name], contexts[lenderName]])))
        continue;
      return [
        mixed(
          `The ${names[name]} side loads ${url} from the ${names[lenderName]}, so its own version was not compared. Build it with URLs of its own.`,
        ),
      ];
    }
    return [];
  }
  return [...(await borrowed('after', 'before')), ...(await borrowed('before', 'after'))];
}

/** A build whose URLs name the live site loads the live CSS on both sides, and not the files in its folder. */
export async function bypassedFileGaps(
  { before, after }: Record<Side, ShownSide>,
  signal?: AbortSignal,
): Promise<Notice[]> {
  for (const url of after.partUrls.filter((each) => before.partUrls.includes(each))) {
    const { origin, pathname } = new URL(url);
    if (!pathname.endsWith('.css') || origin === new URL(after.url).origin) continue;
    const { ok } = await fetchBytes(new URL(after.url).origin + pathname, { signal });
    if (ok) return [mixed(`Both sides load ${url}, and not their own ${pathname}. Build them with relative URLs.`)];
  }
  return [];
}
