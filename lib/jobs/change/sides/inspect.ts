// The job of `--compare` on one page: compares its two sides in each view and after each step.
import type { PageRequest } from '../../../contracts/request/page-request.ts';
import { gathering } from '../../../page/gather/gathered.ts';
import type { Inspection, PageInvocation } from '../../../page/inspection.ts';
import { createChangeRecord } from '../change-record.ts';
import { onBothSides } from './both-sides.ts';
import { compareSides } from './compare-sides.ts';

export async function inspectSides(request: PageRequest, invocation: PageInvocation): Promise<Inspection> {
  const record = createChangeRecord(request, invocation);
  const both = await onBothSides(request, invocation, (sides, pair) =>
    gathering(async (notes) => {
      await notes.take(compareSides(sides, { ...pair, colorScheme: request.colorScheme, record }));
      return {};
    }),
  );
  return {
    ...both,
    combine(views) {
      const { change, screenshots } = record.sum();
      return {
        ...both.combine(views),
        change: { addedCount: 0, removedCount: 0, ...change, ...both.presence() },
        screenshots,
      };
    },
  };
}
