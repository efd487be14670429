// Has the judge look at a page, on each side that it has, so that the run can tell which untested edits are dead.
import type { PageRequest } from '../../../contracts/request/page-request.ts';
import type { PageResult } from '../../../contracts/results/page-result.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import { Gathered } from '../../../page/gather/gathered.ts';
import type { Inspection, Moment } from '../../../page/inspection.ts';
import type { Snapshot } from '../../../page/snapshot.ts';
import { mergePageNames } from '../../../verdicts/merge-page-names.ts';

/** What the inspection of a swap or a comparison calls on each open page, before it changes anything there. */
export interface Preliminary {
  look(context: GatherContext, moment: Moment): Promise<Gathered<unknown>>;
  /** Nothing is to be compared. */
  isAll: boolean;
}

const BLANK_SNAPSHOT: Snapshot = { finalUrl: '', title: '', identities: [], warnings: [], gaps: [] };

/**
 * What the judge could not read is no gap in the comparison. The page then has no judgement, and so no edit of the run
 * counts as dead.
 */
export async function withJudging(
  { judgesOnly = false }: Pick<PageRequest, 'judgesOnly'>,
  judge: Inspection,
  inspectWith: (preliminary: Preliminary) => Promise<Inspection>,
): Promise<Inspection> {
  const snapshots: Snapshot[] = [];
  let hasGaps = false;
  const inspection = await inspectWith({
    isAll: judgesOnly,
    async look(context, moment) {
      const { value, gaps } = (await judge.inspect(context, moment)).open();
      snapshots.push({ ...BLANK_SNAPSHOT, ...value });
      hasGaps ||= gaps.length > 0;
      const warnings = gaps.map(({ code, message }) => ({ code, message: `${message} So no edit counts as dead.` }));
      return new Gathered(undefined, { warnings });
    },
  });
  return {
    ...inspection,
    onScript: judge.onScript,
    combine(views) {
      const [own, [view], [first, ...others]] = [inspection.combine(views), views, snapshots];
      if (!view || !first || hasGaps) return own;
      const { judgement } = judge.combine([{ ...view, snapshots: [first, ...others] }]);
      return { ...own, judgement, pageNames: mergePageNames(snapshots.flatMap(({ pageNames }) => pageNames ?? [])) };
    },
    withLogin(result, loginPages): PageResult {
      const judged = judge.withLogin?.({ ...result, gaps: [] }, loginPages) ?? result;
      return { ...result, judgement: judged.gaps.length === 0 ? judged.judgement : undefined };
    },
  };
}
