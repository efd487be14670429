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
import { type Evidence, type Finding, rankOfStrength, type Strength } from '../contracts/results/verdict.ts';
import type { Changes } from '../css/relax.ts';
import { isAddedByBrowser } from '../css/visitors.ts';
import type { PossibleChanges } from './possible-changes.ts';

/** A reason, and the changes to the page that it assumes. A change that needs no evidence has null for it. */
export interface Reason {
  name: string;
  changes: Changes<Evidence | null>;
}

const never = (): undefined => undefined;

export const STATE_REASON: Reason = {
  name: 'state',
  changes: { adds: (kind, name) => (isAddedByBrowser(kind, name) ? null : undefined), removes: never, does: never },
};

/** The changes whose evidence has at least this strength. */
function atLeast(strength: Strength, changes: Reason['changes']): Reason['changes'] {
  const rankOf = (cause: Evidence | null | undefined): number => rankOfStrength(cause?.strength);
  const ifStrong = (cause: Evidence | null | undefined): typeof cause =>
    rankOf(cause) >= rankOfStrength(strength) ? cause : undefined;
  return {
    adds: (kind, name) => ifStrong(changes.adds(kind, name)),
    removes: (kind, name) => ifStrong(changes.removes(kind, name)),
    does: (change) => ifStrong(changes.does(change)),
    weaknessOf: (cause) => rankOfStrength('name') - rankOf(cause),
  };
}

/** The reasons after `STATE_REASON`. They need the page's evidence. */
export function evidenceReasons({ pastNames, all, withSources }: PossibleChanges): Reason[] {
  return [
    { name: 'transient', changes: pastNames },
    ...(['name', 'pattern', 'guess'] as const).flatMap((strength) => [
      { name: 'script', changes: atLeast(strength, all) },
      ...(withSources ? [{ name: 'source', changes: atLeast(strength, withSources) }] : []),
    ]),
  ];
}

/** The last resort, which needs no query. */
export const SAFELISTED: Finding = { status: 'possible', count: 0, reason: 'safelist' };
