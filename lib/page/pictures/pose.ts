// Gets a page ready to be pictured, and puts it back afterwards.
import { runKeys } from '../../contracts/results/run-keys.ts';
import type { GatherContext } from '../gather/context.ts';
import type { Moment, PictureContext } from '../inspection.ts';
import { type Gathered, gathering } from '../gather/gathered.ts';
import { withSecretsBlanked } from './blank-secrets.ts';
import { pictureName } from './file-names.ts';
import { missingFontWarnings } from './missing-fonts.ts';

/** @limit counting Revealing blocks that appear on scroll: {MAX_REVEALING_MS}, then they are pictured blank. */
const MAX_REVEALING_MS = 8000;

/** Where a snapshot's picture is stored. `more` tells several pictures of one snapshot apart. */
export function pictureKey(
  { maskedUrl }: PictureContext,
  { viewLabels, stepNumber, recorded }: Moment,
  ...more: string[]
): string {
  const when = recorded ? `state${recorded.number}` : stepNumber && `step${stepNumber}`;
  const labels = [...viewLabels, ...(when ? [when] : []), ...more];
  return runKeys.screenshot(pictureName(maskedUrl, labels));
}

/**
 * Takes pictures while secrets are blanked out, and while the blocks show that appear only once they are scrolled to.
 * `onRevealed` is called before that, if there were such blocks.
 */
export function whilePosed<Value>(
  context: GatherContext,
  moment: Moment,
  picture: () => Promise<Value>,
  onRevealed?: () => Promise<void>,
): Promise<Gathered<Value>> {
  return gathering(async (notes) => {
    const { frames } = context.page;
    notes.add({ warnings: await missingFontWarnings(context.page) });
    // Scrolling would close what the next step needs open, and reveals nothing without scripts.
    if (moment.isBetweenSteps || moment.recorded) return withSecretsBlanked(context, picture);

    const limitMs = Math.min(MAX_REVEALING_MS, (moment.deadlineMs() - performance.now()) / 4);
    // A frame that has gone away has nothing to show.
    const revealed = await Promise.all(frames.map((frame) => frame.call('pinScrollReveals', limitMs).catch(() => 0)));
    try {
      if (revealed.some(Boolean)) await onRevealed?.();
      return await withSecretsBlanked(context, picture);
    } finally {
      await Promise.all(frames.map((frame) => frame.call('unpinScrollReveals').catch(() => {})));
    }
  });
}
