// Compares the two open sides of a page, and records what differs.
import type { PageSettings } from '../../../contracts/request/page-settings.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import { type Gathered, gathering } from '../../../page/gather/gathered.ts';
import type { Moment } from '../../../page/inspection.ts';
import type { ChangeRecord } from '../change-record.ts';
import { readCascades } from '../page-stylesheets.ts';
import { editsBetweenSides } from './side-edits.ts';
import type { Side } from './side-visits.ts';
import { watchSides } from './watch-sides.ts';

export interface SidesRequest extends Pick<PageSettings, 'colorScheme'> {
  moment: Moment;
  rootUrls: Record<Side, string>;
  loadAgain<Value>(side: Side, use: (context: GatherContext) => Promise<Value>): Promise<Value>;
  record: ChangeRecord;
}

export function compareSides(
  sides: Record<Side, GatherContext>,
  { rootUrls, record }: SidesRequest,
): Promise<Gathered<void>> {
  return gathering(async (notes) => {
    const [before, after] = await Promise.all([
      notes.take(readCascades(sides.before)),
      notes.take(readCascades(sides.after)),
    ]);
    const edits = editsBetweenSides({ before, after }, rootUrls, sides.before.cache);
    const watch = await watchSides(edits);
    // comparePages goes here
    for (const each of watch.outcomes(new Map())) await record.addOutcomes(each);
    notes.gap({ code: 'not-compared', message: 'The two sides were loaded, but not compared.' });
  });
}
