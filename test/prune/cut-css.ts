import { scanStylesheet } from '../../lib/css/scan.ts';
import { withoutCuts } from '../../lib/prune/cuts.ts';
import { planCuts } from '../../lib/prune/plan-cuts.ts';

/** A selector with `dead` in it is unused, and `.odd` cannot be judged. */
const statusOf = (selector: string) =>
  /dead/.test(selector) ? 'unused' : /\.odd\b/.test(selector) ? 'unknown' : 'used';

export function plan(css: string) {
  const scan = scanStylesheet(css);
  const statuses = scan.rules.map(({ selectors }) => selectors.map(({ selector }) => statusOf(selector)));
  return planCuts(css, scan, statuses);
}

export const pruned = (css: string) => withoutCuts(css, plan(css).cuts);
