import { maskedUrlOf } from '../../contracts/request/page-request.ts';
import type { PageResult } from '../../contracts/results/page-result.ts';
import { runKeys } from '../../contracts/results/run-keys.ts';
import type { Store } from '../../contracts/store.ts';
import type { GatherContext } from '../gather/context.ts';
import { gatherMatches } from '../../jobs/count/matches.ts';
import { withSecretsBlanked } from './blank-secrets.ts';
import { takeClassMap } from '../../jobs/judge/class-map.ts';
import { pictureName } from './file-names.ts';
import { picturesOfMatches } from '../../jobs/count/match-pictures.ts';
import { warnOfMissingFonts } from './missing-fonts.ts';
import { withOutlines } from '../../jobs/count/outlines.ts';

export interface PictureOptions {
  /** Go into the file names, to tell one view's or step's pictures from another's. */
  labels: string[];
  /** True for the page as loaded, in the first browser and viewport. */
  takesClassMap: boolean;
  /** A step has been done, and another follows. */
  isBetweenSteps: boolean;
  /** When the page's time is up, by `performance.now()`. */
  deadlineMs: number;
}

type Pictures = Pick<PageResult, 'screenshots' | 'classMap'> & Partial<Pick<PageResult, 'matches'>>;

const MAX_REVEALING_MS = 8000;

async function storeClassMap({ tab, page, request }: GatherContext, store: Store, labels: string[]): Promise<Pictures> {
  const { png, ...map } = await takeClassMap(tab, page);
  const screenshot = runKeys.screenshot(pictureName(maskedUrlOf(request), labels));
  await store.put(screenshot, png);
  return { screenshots: [screenshot], classMap: { screenshot, ...map } };
}

async function storeMatchPictures(
  { tab, page, request }: GatherContext,
  store: Store,
  { labels, isBetweenSteps, deadlineMs }: PictureOptions,
): Promise<Pictures> {
  // Pictures get half of the time that is left, so that the page does not time out and lose its counts.
  const untilMs = (performance.now() + deadlineMs) / 2;
  const keys: string[] = [];
  let storing = Promise.resolve();
  for await (const { png, outlines } of picturesOfMatches(tab, page, { viewportOnly: isBetweenSteps, untilMs })) {
    const numbered = keys.length > 0 ? [...labels, `${keys.length + 1}`] : labels;
    const key = runKeys.screenshot(pictureName(maskedUrlOf(request), numbered));
    keys.push(key);
    // One picture is painted and stored while the browser draws the next.
    await storing;
    storing = withOutlines(png, outlines).then((outlined) => store.put(key, outlined));
    storing.catch(() => {});
  }
  await storing;
  return { screenshots: keys };
}

/** With `-s`, the matches outlined. Without it, the page's class map. */
export async function storePictures(context: GatherContext, options: PictureOptions): Promise<Pictures> {
  const { page, request, store } = context;
  const { screenshots, selectors } = request;
  if (!store || !screenshots || (selectors.length === 0 && !options.takesClassMap)) return { screenshots: [] };
  await warnOfMissingFonts(page);
  // Scrolling would close what the next step needs open.
  if (options.isBetweenSteps) return withSecretsBlanked(context, () => storeMatchPictures(context, store, options));

  const limitMs = Math.min(MAX_REVEALING_MS, (options.deadlineMs - performance.now()) / 4);
  // A frame that has gone away has nothing to show.
  const revealed = await Promise.all(
    page.frames.map((frame) => frame.call('pinScrollReveals', limitMs).catch(() => 0)),
  );
  try {
    if (selectors.length === 0)
      return await withSecretsBlanked(context, () => storeClassMap(context, store, options.labels));
    // A match that shows once it is scrolled to is not hidden after all.
    const described = revealed.some(Boolean) && { matches: (await gatherMatches(page, selectors)).matches };
    return { ...described, ...(await withSecretsBlanked(context, () => storeMatchPictures(context, store, options))) };
  } finally {
    await Promise.all(page.frames.map((frame) => frame.call('unpinScrollReveals').catch(() => {})));
  }
}
