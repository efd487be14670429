// Visits a page's recorded states, one after another. Each has a tab and a time limit of its own, so one that is damaged
// or hangs is a gap, and the others still count.
import type { Session } from '../../browser/session.ts';
import { visitState, type VisitRequest } from '../../browser/visit.ts';
import { toCheckCssError } from '../../contracts/errors.ts';
import { MAX_STATES_PER_PAGE } from '../../contracts/recording-limits.ts';
import type { RecordedState } from '../../contracts/recording.ts';
import type { NoticeCode } from '../../contracts/results/notice-codes.ts';
import type { Notice } from '../../contracts/results/notice.ts';
import { countOf } from '../../text/figures.ts';
import type { RecordedPageState } from '../gather/recorded-states.ts';
import { movedState } from './move-state.ts';

/**
 * Several recordings, and several recorded addresses, may each bring a page their most.
 * @limit recording States audited of a page: {MAX_AUDITED_STATES}, or until {MAX_FAILURES_IN_A_ROW} fail in a row, then
 * a gap.
 */
const MAX_AUDITED_STATES = 4 * MAX_STATES_PER_PAGE;
/** After so many, the fault is the site's or the machine's, and each further state would wait out its time. */
const MAX_FAILURES_IN_A_ROW = 5;

/** A state that stands rebuilt in a tab. */
export interface ShownState extends Pick<RecordedPageState, 'id' | 'test' | 'isBeforeRedirect'> {
  /** Its place among the page's states, from 1. */
  number: number;
  /** With the audited site's addresses. */
  content: RecordedState;
}

/** Such as `recorded state 2 (opens the cart)`. */
export const nameOfState = ({ number, test }: Pick<ShownState, 'number' | 'test'>): string =>
  `recorded state ${number}${test ? ` (${test})` : ''}`;

/** Gives the gaps. `prepare` has the last word on what is rebuilt. */
export async function visitStates(
  request: Omit<VisitRequest, 'url'>,
  states: RecordedPageState[],
  prepare: (content: RecordedState) => RecordedState,
  inspect: (session: Session, state: ShownState) => Promise<void>,
): Promise<Notice[]> {
  const gaps: Notice[] = [];
  const leaveOut = (doneCount: number, code: NoticeCode, why: string): Notice[] => [
    ...gaps,
    { code, message: `${countOf(states.length - doneCount, 'recorded state')} did not get audited. ${why}` },
  ];
  let failuresInARow = 0;
  for (const [index, { id, test, isBeforeRedirect, url, recordedUrl, read }] of states.entries()) {
    if (index === MAX_AUDITED_STATES)
      return leaveOut(index, 'limit-exceeded', `A page may have ${MAX_AUDITED_STATES}.`);
    if (failuresInARow === MAX_FAILURES_IN_A_ROW)
      return leaveOut(index, 'state-failed', `${MAX_FAILURES_IN_A_ROW} in a row had failed.`);
    const named = { id, test, isBeforeRedirect, number: index + 1 };
    const noteGap = (code: NoticeCode, thrown: unknown): undefined =>
      void gaps.push({
        code,
        message: `The ${nameOfState(named)} was not audited. ${toCheckCssError(thrown).message}`,
      });
    const recorded = await read().catch((thrown: unknown) => noteGap('recording-damaged', thrown));
    if (!recorded) continue;
    const content = prepare(movedState(recorded, url, new URL(recordedUrl).origin, new URL(url).origin));
    try {
      await visitState(request, content, (session) => inspect(session, { ...named, content }));
      failuresInARow = 0;
    } catch (thrown) {
      const { aborted, reason } = request.signal ?? {};
      const error = toCheckCssError(aborted ? reason : thrown);
      // Lambda leaves time to store what was seen so far.
      if (error.code === 'out-of-time') return leaveOut(index, error.code, error.message);
      if (aborted || error.kind === 'usage') throw thrown;
      // That code has the page tried again.
      noteGap(error.isRetryable ? 'resource-interrupted' : 'state-failed', thrown);
      failuresInARow++;
    }
  }
  return gaps;
}
