// How reports name and list the shares. The HTML report bundles it too.
import type { Usage } from '../../contracts/results/report.ts';
import { type Share, SHARES } from '../../verdicts/shares.ts';

export const shareName = (share: Share): string => (share === 'probablyUnused' ? 'probably unused' : share);

/** The shares that a table needs: the rare ones only if they have any rule. */
export function sharesIn(usage: Usage): Share[] {
  return SHARES.filter((share) => (share !== 'unknown' && share !== 'probablyUnused') || usage[share].rules > 0);
}
