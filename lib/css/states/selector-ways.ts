// Works out what must be switched, and on which elements, for a selector to match. The browser finds the elements.
//
//     .card:hover > a:not(.off)      subject   .card > a
//                                    demands   hover on, on the `.card` above the subject
//                                              .off off, on the subject
import type { Subject } from '../edits/declarations.ts';
import { standardPseudoElement } from '../edits/cascade.ts';
import { exactQuery, type Query, splitAtPseudoElement } from '../query.ts';
import type { Resolved } from '../resolve.ts';
import { type Compound, type Part, partsOf, type Selector } from '../selector.ts';
import { anchorOf, isUnreachable, type Names, type PartPlace, type Switch, switchOf } from './switchable-parts.ts';

const MAX_WAYS = 32;
const BACKWARDS = { ' ': 'above', '>': 'parent', '+': 'previous', '~': 'before' } as const;

/** Leads from an element to one that a query finds. `beside` is at or below a later sibling. */
export interface Step {
  relation: 'self' | 'parent' | 'above' | 'previous' | 'before' | 'below' | 'beside' | 'root';
  query: Query;
}

export interface Demand extends Switch {
  /** From the subject to the element to switch. */
  path: Step[];
  /** Finds the elements on which the toggle is on now. */
  onQuery: Query;
  /** Inside `:not()`, how much of the path leads to it. The rest must fail for every element, and may lead to none. */
  negatedFrom?: number;
}

export interface SelectorWays {
  /** The elements that the selector could match in any state. A pseudo-element stands for its element. */
  subject: Query;
  /** Any one of these makes it match. */
  ways: Demand[][];
  /** It names a state that cannot be staged, or has more ways than are tried. */
  isPartial: boolean;
}

const pseudo = (text: string): Part => ({ kind: 'pseudo-class', name: '', text });
const NONE_TO_SWITCH: Demand[][] = [[]];

const TO_ROOT: Step = { relation: 'root', query: { selector: ':root' } };

function onQueryOf({ toggle: { kind, name }, isOnRoot }: Switch, part: Part): Query {
  if (isOnRoot) return { selector: part.text };
  if (kind === 'pseudo-class' || name === 'disabled') return { selector: `:${name}` };
  return { selector: part.kind === 'pseudo-class' ? `[${name}]` : part.text };
}

class Reading {
  isPartial = false;
  readonly #resolved: Resolved;
  readonly #names: Names;

  constructor(resolved: Resolved, names: Names) {
    this.#resolved = resolved;
    this.#names = names;
  }

  /** Widens a selector to all that it could match in any state. */
  widened(selector: Selector, isAnchored: boolean): Selector {
    return selector.map(({ combinator, parts }, index) => {
      const place = { selector, index, isAnchored: isAnchored && index === selector.length - 1 };
      return { combinator, parts: parts.flatMap((part) => this.#widenedPart(part, place)) };
    });
  }

  #widenedPart(part: Part, place: PartPlace): Part[] {
    const own = switchOf(part, place, this.#names);
    if (own) return own.among === undefined ? [] : [pseudo(`:is(${own.among},${part.text})`)];
    if (isUnreachable(part)) return part.name === 'visited' ? [pseudo(':any-link')] : [];
    if (!part.selectors) return [part];
    const isAnchored = this.#anchors(part, place);
    if (part.name !== 'not')
      return [{ ...part, selectors: part.selectors.map((inner) => this.widened(inner, isAnchored)) }];
    const stable = part.selectors.filter((inner) => !this.#switches(inner, isAnchored));
    return stable.length > 0 ? [{ ...part, selectors: stable }] : [];
  }

  /** Whether the compound picks out the element that the part's arguments are about. */
  #anchors(part: Part, { selector, index, isAnchored }: PartPlace): boolean {
    const anchor = anchorOf(selector[index]?.parts ?? [], this.#names);
    if (/^(has|slotted|scope)$/.test(part.name)) return false;
    return isAnchored || /^(not|host)$/.test(part.name) || (anchor !== undefined && anchor !== part);
  }

  #switches(selector: Selector, isAnchored: boolean): boolean {
    return selector.some(({ parts }, index) => {
      const place = { selector, index, isAnchored: isAnchored && index === selector.length - 1 };
      return parts.some(
        (part) =>
          switchOf(part, place, this.#names) !== undefined ||
          part.selectors?.some((inner) => this.#switches(inner, this.#anchors(part, place))),
      );
    });
  }

  queryOf(selector: Selector): Query {
    return exactQuery({ ...this.#resolved, selector }) as Query;
  }

  #bounded(ways: Demand[][]): Demand[][] {
    this.isPartial ||= ways.length > MAX_WAYS;
    return ways.slice(0, MAX_WAYS);
  }

  #allOf(needs: Demand[][][]): Demand[][] {
    return needs.reduce(
      (ways, next) => this.#bounded(ways.flatMap((way) => next.map((more) => [...way, ...more]))),
      NONE_TO_SWITCH,
    );
  }

  /** `path` leads to the selector's own subject. */
  waysOf(selector: Selector, path: Step[], isAnchored: boolean): Demand[][] {
    const wide = this.widened(selector, isAnchored);
    const paths = [path];
    for (let index = selector.length - 1; index > 0; index--) {
      const relation = BACKWARDS[selector[index]?.combinator || ' '];
      // A scope's root is outside of what a scoped query looks at.
      const query = exactQuery({ ...this.#resolved, scopes: [], selector: wide.slice(0, index) }) as Query;
      paths.unshift([...(paths[0] ?? []), { relation, query }]);
    }
    return this.#waysAlong(selector, paths, isAnchored);
  }

  #waysAlong(selector: Selector, paths: Step[][], isAnchored: boolean): Demand[][] {
    return this.#allOf(
      selector.flatMap(({ parts }, index) => {
        const place = { selector, index, isAnchored: isAnchored && index === selector.length - 1 };
        return parts.map((part) => this.waysOfPart(part, place, paths[index] ?? []));
      }),
    );
  }

  /** The argument of `:has()` leads forwards, compound by compound. */
  #waysOfRelative(selector: Selector, path: Step[]): Demand[][] {
    const wide = this.widened(selector, false);
    const paths: Step[][] = [];
    for (const [index, { combinator, parts }] of wide.entries()) {
      const rest = wide.slice(index + 1);
      const leadsOn: Part[] = rest.length > 0 ? [{ ...pseudo(''), name: 'has', selectors: [rest] }] : [];
      const compound: Compound = { combinator: '', parts: [...parts, ...leadsOn] };
      const query = exactQuery({ ...this.#resolved, scopes: [], selector: [compound] }) as Query;
      paths.push([...(paths.at(-1) ?? path), { relation: /[+~]/.test(combinator) ? 'beside' : 'below', query }]);
    }
    return this.#waysAlong(selector, paths, false);
  }

  waysOfPart(part: Part, place: PartPlace, path: Step[]): Demand[][] {
    const own = switchOf(part, place, this.#names);
    if (own) return [[{ ...own, path: own.isOnRoot ? [...path, TO_ROOT] : path, onQuery: onQueryOf(own, part) }]];
    const isAnchored = this.#anchors(part, place);
    if (!part.selectors?.some((inner) => this.#switches(inner, isAnchored))) return NONE_TO_SWITCH;
    const alternatives = part.selectors.map((inner) => {
      if (part.name === 'has') return this.#waysOfRelative(inner, path);
      const query = exactQuery({ ...this.#resolved, scopes: [], selector: this.widened(inner, isAnchored) }) as Query;
      return this.waysOf(inner, [...path, { relation: 'self', query }], isAnchored);
    });
    if (part.name !== 'not') return this.#bounded(alternatives.flat());
    // To fail, each way of each alternative must miss one of its demands.
    const flipped = (demand: Demand): Demand[] => [{ ...demand, isOn: !demand.isOn, negatedFrom: path.length }];
    return this.#allOf(alternatives.flat().flatMap((way) => (way.length > 0 ? [way.map(flipped)] : [])));
  }
}

export function selectorWays(resolved: Resolved, names: Names): SelectorWays {
  const reading = new Reading(resolved, names);
  const { element, tail } = splitAtPseudoElement(resolved.selector);
  const wide = reading.widened(element, false);
  const last = wide.pop() ?? { combinator: '', parts: [] };
  const pseudoElements = tail.filter(({ kind }) => kind === 'pseudo-element');
  const subject = reading.queryOf([
    ...wide,
    {
      ...last,
      parts: [...last.parts, ...(reading.widened([{ combinator: '', parts: pseudoElements }], false)[0]?.parts ?? [])],
    },
  ]);
  // Past `::part()` and `::slotted()` the subject is another element, which lies below the selector's own.
  const crosses = subject.part !== undefined || subject.slotted !== undefined;
  const path: Step[] = crosses ? [{ relation: 'above', query: reading.queryOf([...wide, last]) }] : [];
  const onSubject = reading.waysOf([{ combinator: '', parts: tail }], [], false);
  const ways = reading.waysOf(element, path, false).flatMap((way) => onSubject.map((more) => [...way, ...more]));
  const namesUnreachable = [...partsOf(resolved.selector)].some(([part]) => isUnreachable(part));
  return { subject, ways, isPartial: reading.isPartial || namesUnreachable };
}

/** Finds a rule's elements, whatever the state of its pseudo-element: no query can ask for `::part(a):hover`. */
export const subjectQuery = (resolved: Resolved): Query =>
  exactQuery(resolved) ?? selectorWays(resolved, { hasClass: () => true, mayAdd: () => false }).subject;

/** False if the selector needs a class that the page neither has nor could get, which spares asking the browser. */
export function mayMatch({ selector }: Resolved, names: Names): boolean {
  return selector.every(({ parts }) =>
    parts.every(({ kind, name }) => kind !== 'class' || names.hasClass(name) || names.mayAdd(kind, name)),
  );
}

/** Such as `::before`. `::slotted()` and `::part()` lead to real elements, and so are none. */
export function pseudoElementOf({ selector }: Resolved): string {
  const tail = splitAtPseudoElement(selector).tail.filter(
    ({ kind, name }) => kind === 'pseudo-element' && name !== 'slotted' && name !== 'part',
  );
  return tail.map(({ name }) => `::${standardPseudoElement(name)}`).join('');
}

export const pseudoElementIn = ({ resolved }: Subject): string => (resolved ? pseudoElementOf(resolved) : '');
