// Adds a page's recorded states to its snapshots, as if each came after a step.
import type { Session } from '../../browser/session.ts';
import type { VisitRequest } from '../../browser/visit.ts';
import type { PageRequest } from '../../contracts/request/page-request.ts';
import { viewsOf } from '../../contracts/request/page-settings.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import type { View } from '../../contracts/results/page-result.ts';
import type { PageRecorded } from '../../contracts/results/recorded.ts';
import { spellViewport } from '../../text/viewport.ts';
import type { Notices } from '../gather/gathered.ts';
import type { RecordedPageState } from '../gather/recorded-states.ts';
import type { Inspection, Moment, RecordedMoment } from '../inspection.ts';
import { type Snapshot, type SnapshotPart, viewLabels, type ViewSnapshots } from '../snapshot.ts';
import { type ShownState, visitStates } from './page-states.ts';
import { STALE, type StateStylesheets } from './state-stylesheets.ts';

/** @limit recording States pictured of a page: {MAX_PICTURED_STATES}. */
const MAX_PICTURED_STATES = 10;
const IN_CHROME: Notice = {
  code: 'states-in-chrome',
  message: 'Recorded states are rebuilt in Chrome, and what they show counts for every browser.',
};

export interface StatesAudit {
  request: Pick<PageRequest, 'browsers' | 'viewports'>;
  /** What results call the page. */
  maskedUrl: string;
  stylesheets: StateStylesheets;
  visitIn(view: View): Omit<VisitRequest, 'url'>;
  snapshotOf(session: Session, moment: Moment & { recorded: RecordedMoment }): Promise<Snapshot>;
}

/** A page that only the recording has is pictured in its first state. */
export function deservesPicture(found: SnapshotPart, { earlier }: RecordedMoment, { isNews }: Inspection): boolean {
  if (earlier.length > 0 && !isNews?.(found, earlier)) return false;
  return earlier.filter(({ reachedIn }) => reachedIn?.screenshot).length < MAX_PICTURED_STATES;
}

/** `live` are the views in which the page itself was loaded. A view that has no snapshot at all is left out. */
export async function auditStates(
  states: RecordedPageState[],
  live: ViewSnapshots[],
  audit: StatesAudit,
): Promise<{ views: ViewSnapshots[]; recorded: PageRecorded } & Notices> {
  const { request, maskedUrl, stylesheets } = audit;
  const earlier = live.flatMap(({ snapshots }) => snapshots);
  const byViewport = new Map<string, Snapshot[]>();
  const [rebuilt, staleIds] = [new Map<string, PageRecorded['states'][number]>(), new Set<string>()];
  const gaps: Notice[] = [];

  for (const [index, viewport] of request.viewports.entries()) {
    const view = { browser: 'chrome', viewport } as const;
    const own: Snapshot[] = [];
    byViewport.set(spellViewport(viewport), own);
    const take = async (session: Session, state: ShownState): Promise<void> => {
      const { id, test } = state;
      const snapshot = await audit.snapshotOf(session, {
        view,
        isFirstView: index === 0,
        isBetweenSteps: false,
        viewLabels: viewLabels(view, { ...request, browsers: [view.browser] }),
        deadlineMs: () => session.clock.deadlineMs,
        recorded: { ...state, earlier },
      });
      // Its time may have run out, and the next state may be under way.
      session.signal.throwIfAborted();
      const { screenshots = [] } = snapshot;
      const reached = { ...snapshot, reachedIn: { url: maskedUrl, state: id, test, screenshot: screenshots[0] } };
      for (const list of [own, earlier]) list.push(reached);
      rebuilt.set(id, { id, test, screenshots: [...(rebuilt.get(id)?.screenshots ?? []), ...screenshots] });
      if ([...snapshot.gaps, ...snapshot.warnings].some(({ code }) => code === STALE)) staleIds.add(id);
    };
    gaps.push(...(await visitStates(audit.visitIn(view), states, (state) => stylesheets.prepare(state), take)));
  }

  const views = viewsOf(request).flatMap((view, index): ViewSnapshots[] => {
    const { snapshots = [], warnings = [] } = live[index] ?? {};
    const [first, ...others] = [...snapshots, ...(byViewport.get(spellViewport(view.viewport)) ?? [])];
    return first ? [{ view, snapshots: [first, ...others], warnings }] : [];
  });
  const recorded: PageRecorded = {
    ...(live.length === 0 && { isOnly: true }),
    stateCount: states.length,
    states: [...rebuilt.values()],
    ...(staleIds.size > 0 && { staleCount: staleIds.size }),
  };
  return { views, recorded, gaps, warnings: request.browsers.some((name) => name !== 'chrome') ? [IN_CHROME] : [] };
}
