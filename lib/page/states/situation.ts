// A situation says what must be so for some rules to apply to one element: toggles on elements, and conditions. Pure.
import type { Toggle } from '../../css/states/toggle.ts';

/** Why something that could show a difference was not tried. */
export type Shortfall = 'limit' | 'condition' | 'state' | 'not-computed' | 'unread' | 'scripted';

export interface Need {
  element: number;
  toggle: Toggle;
  isOn: boolean;
  /** The page as it is meets it. */
  isMet: boolean;
  isScripted: boolean;
}

export interface Situation {
  /** The same for equal situations, and empty for one that asks for nothing. */
  key: string;
  /** By `idOf`. */
  needs: Map<string, Need>;
  /** `@media` and `@container` at-rules. */
  conditions: string[];
  /** Present if it asks for more, which cannot be brought about. */
  shortfall?: Shortfall;
}

const idOf = ({ element, toggle: { kind, name, value = '' } }: Need): string => `${element} ${kind} ${name} ${value}`;

/** Undefined if the needs contradict each other. */
export function situationOf(list: Need[], conditions: string[] = [], shortfall?: Shortfall): Situation | undefined {
  const needs = new Map<string, Need>();
  for (const need of list) {
    const id = idOf(need);
    if (needs.get(id)?.isOn === !need.isOn) return undefined;
    if (needs.get(id)?.isScripted !== false) needs.set(id, need);
  }
  const distinct = [...new Set(conditions)].sort();
  const texts = [...needs].map(([id, { isOn }]) => `${id} ${isOn}`).sort();
  return {
    key: [...texts, ...distinct, ...(shortfall ? [shortfall] : [])].join('\n'),
    needs,
    conditions: distinct,
    shortfall,
  };
}

export const ALWAYS = situationOf([]) as Situation;

export function both(first: Situation, second: Situation): Situation | undefined {
  if (first.key === '' || first.key === second.key) return second;
  if (second.key === '') return first;
  return situationOf(
    [...first.needs.values(), ...second.needs.values()],
    [...first.conditions, ...second.conditions],
    first.shortfall ?? second.shortfall,
  );
}

/** Each of the first with each of the second. */
export const crossed = (firsts: Situation[], seconds: Situation[]): Situation[] =>
  firsts.flatMap((first) => seconds.flatMap((second) => both(first, second) ?? []));

export const distinct = (situations: Situation[]): Situation[] => [
  ...new Map(situations.map((situation) => [situation.key, situation])).values(),
];

/** Whether all that `own` needs is so, on a page that is put in `situation`. */
export const isMetIn = (own: Situation, situation: Situation): boolean =>
  [...own.needs].every(([id, { isOn, isMet }]) => (situation.needs.get(id)?.isOn ?? isMet === isOn) === isOn);

/** The needs that would have to be turned round to keep `rival` from applying in `situation`. None if it does not. */
export function waysToStop(rival: Situation, situation: Situation): Need[] {
  return (isMetIn(rival, situation) ? [...rival.needs] : [])
    .filter(([id]) => !situation.needs.has(id))
    .map(([, need]) => ({ ...need, isOn: !need.isOn, isMet: false }));
}
