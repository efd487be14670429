// Says of gaps, warnings and failures that they are the other side's.
import { CheckCssError } from '../../../contracts/errors.ts';
import type { Notice } from '../../../contracts/results/notice.ts';
import { HttpError } from '../../../browser/loading/http-errors.ts';
import type { Notes, Notices } from '../../../page/gather/gathered.ts';
import type { ViewSnapshots } from '../../../page/snapshot.ts';
import type { SideVisit } from './side-visits.ts';

const LEAD = 'On the other side';
const ASKS_FOR_SECRETS = /^login-required$|^The server answered 40[13]/;

const ofOtherSide = (notices: Notice[] = []): Notice[] =>
  notices.map(({ code, message }) => ({ code, message: `${LEAD}: ${message}` }));

export function addOfOtherSide(notes: Notes, { gaps, warnings }: Partial<Notices>): void {
  notes.add({ gaps: ofOtherSide(gaps), warnings: ofOtherSide(warnings) });
}

/** Adds the warnings of the other side's visit. What both sides warn of, such as a third party's file, is said once. */
export function withOtherWarnings({ view, snapshots, warnings }: ViewSnapshots, ofOtherVisit: Notice[]): ViewSnapshots {
  const own = [...warnings, ...snapshots.flatMap((snapshot) => snapshot.warnings)];
  const echoes = new Set(ofOtherSide(own).map(({ message }) => message));
  const once = (all: Notice[]): Notice[] => all.filter(({ message }) => !echoes.has(message));
  return {
    view,
    snapshots: snapshots.map((each) => ({ ...each, warnings: once(each.warnings) })) as ViewSnapshots['snapshots'],
    warnings: once([...warnings, ...ofOtherSide(ofOtherVisit)]),
  };
}

/** It keeps its class and code, which say whether and when to try again. */
export function failureOfOtherSide(thrown: unknown, { url, getsSecrets }: SideVisit, signal?: AbortSignal): unknown {
  if (signal?.aborted || !(thrown instanceof CheckCssError) || thrown.kind === 'usage') return thrown;
  const lacksSecrets = !getsSecrets && [thrown.code, thrown.message].some((text) => ASKS_FOR_SECRETS.test(text));
  const cure = ` Secrets go there only if "origins" in the config file names ${new URL(url).origin}.`;
  const message = `${LEAD}, at ${url}: ${thrown.message}${lacksSecrets ? cure : ''}`;
  // A failed login is one error for all pages, so it is not changed.
  return thrown instanceof HttpError ? Object.assign(thrown, { message }) : new CheckCssError(thrown.code, message);
}
