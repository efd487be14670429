import type { Moment, PictureContext } from '../../page/inspection.ts';
import { pictureKey, whilePosed } from '../../page/pictures/pose.ts';
import type { SnapshotPart } from '../../page/snapshot.ts';
import { type Gathered, gathering } from '../../page/gather/gathered.ts';
import { picturesOfMatches } from './match-pictures.ts';
import { gatherMatches } from './matches.ts';
import { withOutlines } from './outlines.ts';

function storeOutlined(context: PictureContext, moment: Moment): Promise<Gathered<string[]>> {
  return gathering(async (notes) => {
    const { tab, page, store } = context;
    // Pictures get half of the time that is left, so that the page does not time out and lose its counts.
    const untilMs = (performance.now() + moment.deadlineMs()) / 2;
    const pictures = picturesOfMatches(tab, page, { viewportOnly: moment.isBetweenSteps, untilMs });
    const keys: string[] = [];
    let storing = Promise.resolve();
    for await (const picture of pictures) {
      if ('message' in picture) {
        notes.warn(picture);
        continue;
      }
      const key = pictureKey(context, moment, ...(keys.length > 0 ? [`${keys.length + 1}`] : []));
      keys.push(key);
      // One picture is painted and stored while the browser draws the next.
      await storing;
      storing = withOutlines(picture.png, picture.outlines).then((outlined) => store.put(key, outlined));
      storing.catch(() => {});
    }
    await storing;
    return keys;
  });
}

/** Stores the page with its matches outlined. */
export function storeMatchPictures(
  selectors: string[],
  context: PictureContext,
  moment: Moment,
): Promise<Gathered<SnapshotPart>> {
  return gathering(async (notes) => {
    const described: SnapshotPart = {};
    // A match that shows once it is scrolled to is not hidden after all.
    const describeAgain = async (): Promise<void> => {
      described.matches = (await gatherMatches(context.page, selectors)).matches;
    };
    const screenshots = await notes.take(
      whilePosed(context, moment, () => notes.take(storeOutlined(context, moment)), describeAgain),
    );
    return { ...described, screenshots };
  });
}
