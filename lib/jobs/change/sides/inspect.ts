// The job of `--compare` on one page: compares its two sides in each view and after each step.
import type { PageRequest } from '../../../contracts/request/page-request.ts';
import { gathering } from '../../../page/gather/gathered.ts';
import type { Inspection, PageInvocation } from '../../../page/inspection.ts';
import { readScriptsForStates } from '../../../page/recorded/page-scripts.ts';
import { nameOfState } from '../../../page/recorded/page-states.ts';
import { createChangeRecord } from '../change-record.ts';
import type { Preliminary } from '../dead-edits/judging.ts';
import { onBothSides } from './both-sides.ts';
import { compareSides } from './compare-sides.ts';
import { originsNamingStylesheets } from './late-stylesheets.ts';
import { lackOfOtherSide } from './recorded-sides.ts';

export async function inspectSides(
  request: PageRequest,
  invocation: PageInvocation,
  preliminary?: Preliminary,
): Promise<Inspection> {
  const record = createChangeRecord(request, invocation);
  const [lateOrigins, untestedStateIds] = [new Set<string>(), new Set<string>()];
  const both = await onBothSides(request, invocation, (sides, pair) =>
    gathering(async (notes) => {
      if (preliminary)
        for (const side of [sides.before, sides.after]) await notes.take(preliminary.look(side, pair.moment));
      if (preliminary?.isAll) return {};
      for (const side of [sides.before, sides.after]) await notes.take(readScriptsForStates(request, side));
      const { recorded } = pair.moment;
      const lack =
        recorded && (pair.linksOtherStylesheets ? 'the same list of stylesheets' : await lackOfOtherSide(sides));
      if (recorded && lack) {
        untestedStateIds.add(recorded.id);
        notes.warn({
          code: 'state-untested',
          message: `The ${nameOfState(recorded)} was not compared, since the other side lacks ${lack}.`,
        });
        return {};
      }
      for (const origin of await originsNamingStylesheets(sides)) lateOrigins.add(origin);
      await notes.take(compareSides(sides, { ...pair, colorScheme: request.colorScheme, evidence: request, record }));
      for (const side of [sides.before, sides.after]) await record.storeCauses(side);
      return {};
    }),
  );
  return {
    ...both,
    narrowToOwnStates: record.narrowToOwnStates,
    combine(views) {
      const { change, screenshots } = record.sum();
      return {
        ...both.combine(views),
        change: {
          addedCount: 0,
          removedCount: 0,
          ...change,
          ...both.presence(),
          lateOrigins: [...lateOrigins],
          ...(untestedStateIds.size > 0 && { untestedStateCount: untestedStateIds.size }),
        },
        screenshots,
      };
    },
  };
}
