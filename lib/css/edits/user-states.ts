// Works out which elements must be hovered, focused or pressed for a selector to match.
import { exactQuery, type Query, splitAtPseudoElement } from '../query.ts';
import type { Resolved } from '../resolve.ts';
import { type Part, partsOf, type Selector } from '../selector.ts';

const USER_STATES = ['hover', 'focus', 'focus-visible', 'focus-within', 'active'] as const;
export type UserState = (typeof USER_STATES)[number];

/** A state to put on every element that a query finds. */
export interface Forcing {
  query: Query;
  state: UserState;
  /** The selector asks for the state's absence, as in `:not(:hover)`. */
  isNegated: boolean;
}

const stateOf = ({ kind, name }: Part): UserState | undefined =>
  kind === 'pseudo-class' ? USER_STATES.find((state) => state === name) : undefined;

const hasState = (selector: Selector): boolean => [...partsOf(selector)].some(([part]) => stateOf(part));

/** Widens a selector to all that it could match in any user state. */
function withoutStates(selector: Selector): Selector {
  return selector.map(({ combinator, parts }) => ({
    combinator,
    parts: parts.flatMap((part) => {
      if (stateOf(part) || (part.name === 'not' && part.selectors?.some(hasState))) return [];
      return part.selectors ? { ...part, selectors: part.selectors.map(withoutStates) } : part;
    }),
  }));
}

/** The elements that the selector could match in any user state. A pseudo-element stands for its element. */
export function statelessQuery({ selector, ...rest }: Resolved): Query {
  const { element, tail } = splitAtPseudoElement(withoutStates(selector));
  const last = element.pop() ?? { combinator: '', parts: [] };
  const parts = [...last.parts, ...tail.filter(({ kind }) => kind === 'pseudo-element')];
  return exactQuery({ ...rest, selector: [...element, { ...last, parts }] }) as Query;
}

/** `outer` selects the element that the selector's subject is, if the selector is an argument such as that of `:is()`. */
function* statesIn(
  selector: Selector,
  isNegated: boolean,
  outer?: Selector,
): Generator<[Selector, UserState, boolean]> {
  for (const [index, { parts }] of selector.entries()) {
    const element = outer && index === selector.length - 1 ? outer : selector.slice(0, index + 1);
    for (const part of parts) {
      const state = stateOf(part);
      if (state) yield [element, state, isNegated];
      for (const inner of part.selectors?.filter(hasState) ?? []) {
        if (part.name !== 'has') yield* statesIn(inner, isNegated !== (part.name === 'not'), element);
        else {
          const relative = inner.map((compound) => ({ ...compound, combinator: compound.combinator || ' ' }));
          yield* statesIn([...withoutStates(element), ...relative], isNegated);
        }
      }
    }
  }
}

/** For `.card:hover > a:focus`, hover on each `.card` and focus on each `.card > a`. */
export function forcingsOf(resolved: Resolved): Forcing[] {
  return [...statesIn(resolved.selector, false)].map(([selector, state, isNegated]) => ({
    query: statelessQuery({ ...resolved, selector }),
    state,
    isNegated,
  }));
}
