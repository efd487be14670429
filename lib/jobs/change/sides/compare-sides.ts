// Compares the two open sides of a page, and records what differs.
import type { PageSettings } from '../../../contracts/request/page-settings.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import type { EvidenceSettings } from '../../../page/gather/evidence/evidence.ts';
import { type Gathered, gathering } from '../../../page/gather/gathered.ts';
import type { Moment } from '../../../page/inspection.ts';
import type { ChangeRecord } from '../change-record.ts';
import { readCascades } from '../../../page/cascades/page-stylesheets.ts';
import { comparePages } from '../pairs/compare-pages.ts';
import { withTwinDrawings } from '../twin-drawings.ts';
import { editsBetweenSides } from './side-edits.ts';
import type { Side } from './side-visits.ts';
import { watchSides } from './watch-sides.ts';

export interface SidesRequest extends Pick<PageSettings, 'colorScheme'> {
  moment: Moment;
  evidence: EvidenceSettings;
  rootUrls: Record<Side, string>;
  loadAgain<Value>(side: Side, use: (context: GatherContext) => Promise<Value>): Promise<Value>;
  record: ChangeRecord;
}

export function compareSides(
  sides: Record<Side, GatherContext>,
  { rootUrls, record, moment, colorScheme, evidence, loadAgain }: SidesRequest,
): Promise<Gathered<void>> {
  return gathering(async (notes) => {
    const [before, built] = await Promise.all([
      notes.take(readCascades(sides.before)),
      notes.take(readCascades(sides.after)),
    ]);
    const oldSheets = before.flatMap(({ sheets }) => sheets);
    const after = await Promise.all(
      built.map(async (cascade) => ({
        ...cascade,
        sheets: await withTwinDrawings(cascade.frame, { before: oldSheets, after: cascade.sheets }, sides.after.cache),
      })),
    );
    const edits = await editsBetweenSides({ before, after }, rootUrls, sides.before);
    const watch = await watchSides(edits);
    const comparing = comparePages(sides, {
      cascades: { before, after },
      oldNames: new Map(edits.flatMap(({ oldNames }) => [...oldNames])),
      editsId: edits.map(({ editSet }) => editSet.id).join(),
      base: { ...moment.view.viewport, colorScheme },
      deadlineMs: moment.deadlineMs,
      startReport: () => record.statesAt(sides.before, moment),
      rootUrls,
      watch,
      evidence,
      loadAgain,
    });
    for (const each of watch.outcomes(await notes.take(comparing))) await record.addOutcomes(each);
  });
}
