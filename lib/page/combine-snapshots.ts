import { distinctNotices } from '../contracts/results/notice.ts';
import { emptyResult, type PageResult } from '../contracts/results/page-result.ts';
import { mergePageNames } from '../verdicts/merge-page-names.ts';
import type { Notices } from './gather/gathered.ts';
import { mergeLinks } from './gather/links.ts';
import type { ViewSnapshots } from './snapshot.ts';
import { mergeExits } from '../verdicts/merge-exits.ts';

/** What every job's result has, from all snapshots of a page. */
export function combineSnapshots(
  url: string,
  views: [ViewSnapshots, ...ViewSnapshots[]],
  more: Notices[] = [],
): PageResult {
  const [{ finalUrl, title, identities }] = views[0].snapshots;
  const all = views.flatMap(({ snapshots }) => snapshots);
  const pageNames = all.flatMap((snapshot) => snapshot.pageNames ?? []);
  const exits = all.flatMap((snapshot) => snapshot.exits ?? []);
  const waits = all.flatMap(({ retryAfterSeconds }) => retryAfterSeconds ?? []);
  return emptyResult(url, {
    status: 'ok',
    finalUrl,
    title,
    identities,
    warnings: distinctNotices([...more, ...views, ...all].flatMap(({ warnings }) => warnings)),
    gaps: distinctNotices([...more, ...all].flatMap(({ gaps }) => gaps)),
    ...(waits.length > 0 && { retryAfterSeconds: Math.max(...waits) }),
    views: views.map(({ view }) => ({ ...view, counts: {} })),
    ...(pageNames.length > 0 && { pageNames: mergePageNames(pageNames) }),
    screenshots: all.flatMap(({ screenshots = [] }) => screenshots),
    ...mergeLinks(all),
    ...(exits.length > 0 && { exits: mergeExits(exits) }),
  });
}
