// A visit that stays open beside another, for as long as its owner needs it.
import type { RecordedState } from '../contracts/recording.ts';
import type { Notice } from '../contracts/results/notice.ts';
import type { Session } from './session.ts';
import { visit, visitState, type VisitRequest } from './visit.ts';

export interface HeldVisit {
  /**
   * Waits until the page is loaded. It fails as the visit does, also if that is during the work. The page's time runs
   * only while it loads and during work that `isTimed`: the owner limits the rest.
   */
  use<Value>(work: (session: Session) => Promise<Value>, options?: { isTimed: boolean }): Promise<Value>;
  /** Gives the visit's warnings. A page that is still loading or in use, or on which work failed, is given up. */
  close(): Promise<Notice[]>;
}

/** Starts loading the page. Its steps are left to the owner. With `state`, that is rebuilt in its place. */
export function holdVisit(request: VisitRequest, state?: RecordedState): HeldVisit {
  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, ...(request.signal ? [request.signal] : [])]);
  let [isAtRest, release, restartClock, onLoaded] = [
    false,
    (): void => {},
    (): void => {},
    (_session: Session): void => {},
  ];
  const stopClock = ({ clock }: Session): void =>
    void clock.stoppedFor(() => new Promise<void>((resolve) => (restartClock = resolve)));
  const loaded = new Promise<Session>((resolve) => (onLoaded = resolve));
  const hold = (session: Session): Promise<void> => {
    isAtRest = true;
    stopClock(session);
    onLoaded(session);
    return new Promise<void>((resolve) => (release = resolve));
  };
  const visiting = state
    ? visitState({ ...request, signal }, state, hold).then(() => ({ warnings: [] }))
    : visit({ ...request, settings: { ...request.settings, steps: [] }, signal }, hold);
  const failure = visiting.then(() => new Promise<never>(() => {}));
  failure.catch(() => {});

  return {
    async use(work, { isTimed } = { isTimed: false }) {
      const session = await Promise.race([failure, loaded]);
      isAtRest = false;
      if (isTimed) restartClock();
      const value = await Promise.race([failure, work(session)]).finally(() => isTimed && stopClock(session));
      isAtRest = true;
      return value;
    },
    close() {
      restartClock();
      if (isAtRest) release();
      else stop.abort();
      return visiting.then(
        ({ warnings }) => warnings,
        () => [],
      );
    },
  };
}
