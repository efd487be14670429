// A visit that stays open beside another, for as long as its owner needs it.
import type { Notice } from '../contracts/results/notice.ts';
import type { Session } from './session.ts';
import { visit, type VisitRequest } from './visit.ts';

export interface HeldVisit {
  /** Waits until the page is loaded. It fails as the visit does, also if that is during the work. */
  use<Value>(work: (session: Session) => Promise<Value>): Promise<Value>;
  /** Gives the visit's warnings. A page that is still loading, or on which work failed, is given up. */
  close(): Promise<Notice[]>;
}

/** Starts loading the page. Its steps are left to the owner. */
export function holdVisit(request: VisitRequest): HeldVisit {
  const stop = new AbortController();
  const signal = AbortSignal.any([stop.signal, ...(request.signal ? [request.signal] : [])]);
  let [isSound, release, onLoaded] = [false, (): void => {}, (_session: Session): void => {}];
  const loaded = new Promise<Session>((resolve) => (onLoaded = resolve));
  const visiting = visit({ ...request, settings: { ...request.settings, steps: [] }, signal }, (session) => {
    isSound = true;
    onLoaded(session);
    return new Promise<void>((resolve) => (release = resolve));
  });
  const failure = visiting.then(() => new Promise<never>(() => {}));
  failure.catch(() => {});

  return {
    async use(work) {
      try {
        return await Promise.race([failure, loaded.then(work)]);
      } catch (thrown) {
        isSound = false;
        throw thrown;
      }
    },
    close() {
      if (isSound) release();
      else stop.abort();
      return visiting.then(
        ({ warnings }) => warnings,
        () => [],
      );
    },
  };
}
