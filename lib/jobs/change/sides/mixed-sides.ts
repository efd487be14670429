// Makes sure that each side shows its own page. Two views of one page would look like no change.
import type { Notice } from '../../../contracts/results/notice.ts';
import { siteOf } from '../../../urls/other-side.ts';
import { pageUrl } from '../../../urls/page-url.ts';
import type { Side } from './side-visits.ts';

export interface ShownSide {
  /** As requested. */
  url: string;
  shownUrl: string;
  /** Of the stylesheets and frames that it loaded. */
  partUrls: string[];
}

const mixed = (message: string): Notice => ({ code: 'sides-mixed', message });

/** Whether both sides send the visitor off to the same page of a third site, which is no page of theirs. */
export function leadAway({ before, after }: Record<Side, ShownSide>): boolean {
  const shown = siteOf(before.shownUrl);
  return shown === siteOf(after.shownUrl) && shown !== siteOf(before.url) && shown !== siteOf(after.url);
}

/** Why the two pages cannot be compared, if they cannot. */
export function wrongPageGap({ before, after }: Record<Side, ShownSide>): Notice | undefined {
  const [ownSite, otherSite] = [siteOf(before.url), siteOf(after.url)];
  if (siteOf(after.shownUrl) !== otherSite) {
    const cure = 'If that is the other side, give its address to --compare.';
    return mixed(`The other side leads from ${after.url} to ${after.shownUrl}, so it was not compared. ${cure}`);
  }
  const isOnePage = pageUrl(before.shownUrl) === pageUrl(after.shownUrl) && before.url !== after.url;
  return isOnePage || (ownSite !== otherSite && siteOf(before.shownUrl) === otherSite)
    ? mixed(`Both sides lead to ${before.shownUrl}, so nothing was compared.`)
    : undefined;
}

/** A side that takes its CSS from the other one does not show its own. */
export function borrowedPartGaps({ before, after }: Record<Side, ShownSide>): Notice[] {
  if (siteOf(before.shownUrl) === siteOf(after.shownUrl)) return [];
  const borrowed = (side: ShownSide, lender: ShownSide, names: [string, string]): Notice[] => {
    const url = side.partUrls.find((each) => siteOf(each) === siteOf(lender.shownUrl));
    const message = `The ${names[0]} side loads ${url} from the ${names[1]}, so its own version was not compared. Build it with URLs of its own.`;
    return url ? [mixed(message)] : [];
  };
  return [...borrowed(after, before, ['other', 'first']), ...borrowed(before, after, ['first', 'other'])];
}
