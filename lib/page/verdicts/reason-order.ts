// A selector without a match is tried under ever wider assumptions. The first under which it matches is its reason.
//
//   1. state       The visitor hovers, focuses or checks something, or has another browser (`other-browser`).
//   2. transient   A class or id comes back that the page had for a while.
//   3. script      A script or template makes the change that it needs.
//   4. source      One of the project's files does, maybe together with a script.
//   5. safelist    The user said to keep it.
//
// For example, `.menu.open a:hover` fails 1 if no element has `open`, and passes 3 if a script adds `open`.
import type { Evidence, Finding } from '../../contracts/verdict.ts';
import type { Changes } from '../../css/relax.ts';
import { isAddedByBrowser } from '../../css/visitors.ts';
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

/** The reasons after `STATE_REASON`. They need the page's evidence. */
export function evidenceReasons({ pastNames, all, withSources }: PossibleChanges): Reason[] {
  return [
    { name: 'transient', changes: pastNames },
    { name: 'script', changes: all },
    ...(withSources ? [{ name: 'source', changes: withSources }] : []),
  ];
}

/** The last resort, which needs no query. */
export const SAFELISTED: Finding = { status: 'possible', count: 0, reason: 'safelist' };
