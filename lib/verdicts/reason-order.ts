// A selector without a match is tried under ever wider assumptions. The first under which it matches is its reason.
//
//   1. state       The visitor hovers, focuses or checks something, or has another browser (`other-browser`).
//   2. transient   A class or id comes back that the page had for a while.
//   3. script      A script or template makes the change that it needs.
//   4. source      One of the project's files does, maybe together with a script.
//   5. safelist    The user said to keep it.
//
// 3 and 4 are tried with names that are spelled out, then with patterns too, and last with guesses. So a selector has
// the strength of the weakest fact that it needs, on its strongest way to match.
//
// For example, `.menu.open a:hover` fails 1 if no element has `open`, and passes 3 if a script adds `open`.
import type { Reason } from '../contracts/results/reason.ts';
import { findingFor, rankOfStrength, type Strength } from '../contracts/results/verdict.ts';
import { type Cause, type Changes, GIVEN } from '../css/relax.ts';
import { isAddedByBrowser } from '../css/visitors.ts';

/** The changes to a page that are assumed, and the reason of a selector that can match after them. */
export interface Assumption {
  reason: Reason;
  changes: Changes;
}

export interface ChangesByCause {
  /** The classes and ids that came and went. */
  pastNames: Changes;
  /** Those, and all that scripts and templates could do. */
  all: Changes;
  /** Those, and all that the project's sources could do. Undefined if the run has none. */
  withSources: Changes | undefined;
}

const never = (): undefined => undefined;

export const ANY_STATE: Assumption = {
  reason: 'state',
  changes: { adds: (kind, name) => (isAddedByBrowser(kind, name) ? GIVEN : undefined), removes: never, does: never },
};

/** The changes whose cause has at least this strength. */
function atLeast(strength: Strength, changes: Changes): Changes {
  const ifStrong = (cause: Cause | undefined): Cause | undefined =>
    cause && rankOfStrength(cause.strength) >= rankOfStrength(strength) ? cause : undefined;
  return {
    adds: (kind, name) => ifStrong(changes.adds(kind, name)),
    removes: (kind, name) => ifStrong(changes.removes(kind, name)),
    does: (change) => ifStrong(changes.does(change)),
  };
}

/** The assumptions after `ANY_STATE`. They need the page's evidence. */
export function evidenceAssumptions({ pastNames, all, withSources }: ChangesByCause): Assumption[] {
  return [
    { reason: 'transient', changes: pastNames },
    ...(['name', 'pattern', 'guess'] as const).flatMap((strength): Assumption[] => [
      { reason: 'script', changes: atLeast(strength, all) },
      ...(withSources ? [{ reason: 'source', changes: atLeast(strength, withSources) } as const] : []),
    ]),
  ];
}

/** The last resort, which needs no query. */
export const SAFELISTED = findingFor('safelist');
