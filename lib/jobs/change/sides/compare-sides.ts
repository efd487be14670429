// Compares the two open sides of a page, and records what differs.
import type { PageSettings } from '../../../contracts/request/page-settings.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import { type Gathered, gathering } from '../../../page/gather/gathered.ts';
import type { Moment } from '../../../page/inspection.ts';
import type { ChangeRecord } from '../change-record.ts';
import type { Side } from './side-visits.ts';

export interface SidesRequest extends Pick<PageSettings, 'colorScheme'> {
  moment: Moment;
  rootUrls: Record<Side, string>;
  loadAgain<Value>(side: Side, use: (context: GatherContext) => Promise<Value>): Promise<Value>;
  record: ChangeRecord;
}

export function compareSides(_sides: Record<Side, GatherContext>, _request: SidesRequest): Promise<Gathered<void>> {
  return gathering(async (notes) => {
    // comparePages goes here
    notes.gap({ code: 'not-compared', message: 'The two sides were loaded, but not compared.' });
  });
}
