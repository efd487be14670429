// A page that redirects shows two: the one where it lands, and the one that was recorded at its address. Many pages may
// land on one login form, which counts once, so what their own states show is also kept apart.
import type { PageResult } from '../../contracts/results/page-result.ts';
import type { PageRecorded } from '../../contracts/results/recorded.ts';
import type { PlacedState } from '../../discover/recorded-pages.ts';
import { combineSnapshots } from '../combine-snapshots.ts';
import type { Inspection } from '../inspection.ts';
import type { ViewSnapshots } from '../snapshot.ts';

export function ownStatesOf(
  url: string,
  states: PlacedState[],
  audited: { views: ViewSnapshots[]; recorded: PageRecorded },
  inspection: Inspection,
): Pick<PageResult, 'ownStates'> {
  const ids = new Set(states.flatMap(({ id, isBeforeRedirect }) => (isBeforeRedirect ? id : [])));
  const [view, ...views] = audited.views.flatMap((each): ViewSnapshots[] => {
    const [first, ...others] = each.snapshots.filter(({ reachedIn }) => reachedIn && ids.has(reachedIn.state));
    return first ? [{ ...each, snapshots: [first, ...others] }] : [];
  });
  if (!view) return {};
  const combined = inspection.combine([view, ...views]);
  const { title, counts, matches, screenshots, findings, judgement, explanation, classMap, change, ...own } = {
    ...combineSnapshots(url, [view, ...views]),
    ...combined,
    ...inspection.narrowToOwnStates?.(combined),
  };
  const recorded: PageRecorded = {
    ...audited.recorded,
    isOnly: true,
    stateCount: ids.size,
    states: audited.recorded.states.filter(({ id }) => ids.has(id)),
  };
  return {
    ownStates: {
      title,
      counts,
      views: own.views,
      matches,
      screenshots,
      findings,
      judgement,
      explanation,
      classMap,
      change,
      recorded,
    },
  };
}
