// Finds the situations in which one value of one element can come from somewhere else. Pure. For the `color` of a link:
//
//     a:hover { color: var(--ink) }                      a rule on the element        hover
//     @media print { :root { --ink: black } }            what that rule reads         hover, print
//     .card.open { color: red }                          what it would inherit        .open
import { append } from '../../collections/maps.ts';
import type { Declaration } from '../../css/edits/declarations.ts';
import type { RuleIndex } from '../../css/states/rule-index.ts';
import { pseudoElementIn } from '../../css/states/selector-ways.ts';
import { implicitInputs, isInherited } from '../../css/states/value-inputs.ts';
import type { FrameMap } from './frame-map.ts';
import { ALWAYS, crossed, distinct, type Situation, situationOf } from './situation.ts';

/** @limit changes States of other rules for one value: {MAX_SITUATIONS}, then `limit-exceeded`. */
const MAX_SITUATIONS = 200;
const TOO_MANY = situationOf([], [], 'limit') as Situation;
const NONE: Situation[] = [];

/** One computed value. */
export interface Value {
  element: number;
  pseudoElement: string;
  property: string;
}

export class Influences {
  readonly #map: FrameMap;
  readonly #index: RuleIndex;
  readonly #settersByProperty = new Map<string, Map<string, Declaration[]>>();
  readonly #known = new Map<string, Situation[]>();

  constructor(map: FrameMap, index: RuleIndex) {
    this.#map = map;
    this.#index = index;
  }

  /** The map must have learnt the rules that `RuleIndex.influencing` gives for the property. */
  of(value: Value): Situation[] {
    const implied = [...implicitInputs(value.property), ...(value.pseudoElement ? ['content'] : [])];
    const own = this.#of(value);
    const more = implied.flatMap((property) => this.#of({ ...value, property }));
    // A flex or grid parent changes its children's `display`.
    if (implied.includes('display')) more.push(...this.#ofParent({ ...value, property: 'display' }));
    return more.length === 0 ? own : distinct([...own, ...more]);
  }

  #settersOn({ element, pseudoElement, property }: Value): Declaration[] {
    let byElement = this.#settersByProperty.get(property);
    if (!byElement) {
      this.#settersByProperty.set(property, (byElement = new Map<string, Declaration[]>()));
      for (const setter of this.#index.settersOf(property)) {
        const elements = this.#map.elementsOf(setter.subject);
        const pseudo = elements.size > 0 ? pseudoElementIn(setter.subject) : '';
        for (const each of elements) append(byElement, each + pseudo, setter);
      }
    }
    return byElement.get(element + pseudoElement) ?? [];
  }

  #ofParent({ element, pseudoElement, property }: Value): Situation[] {
    const parent = pseudoElement ? element : (this.#map.tree.parents[element] ?? -1);
    return parent < 0 ? NONE : this.#of({ element: parent, pseudoElement: '', property });
  }

  #of(value: Value): Situation[] {
    const key = `${value.element}${value.pseudoElement} ${value.property}`;
    const known = this.#known.get(key);
    if (known) return known;
    // A value that reads itself, as `font-size: 2em` does, means its parent's.
    this.#known.set(key, NONE);
    const setters = this.#settersOn(value);
    const inherits = isInherited(value.property) || value.property === 'all';
    const inherited = inherits ? this.#ofParent(value) : NONE;
    const own = setters
      .flatMap((setter) => crossed(this.#map.situationsOf(setter.subject, value.element), this.readBy(setter, value)))
      .filter((each) => each.key !== '');
    const all = own.length === 0 ? inherited : distinct([...own, ...inherited]);
    const kept = all.length > MAX_SITUATIONS + 1 ? [...all.slice(0, MAX_SITUATIONS), TOO_MANY] : all;
    this.#known.set(key, kept);
    return kept;
  }

  /** The situations in which a declaration gives the element another value. */
  readBy(setter: Declaration, value: Value): Situation[] {
    const { names, conditions } = this.#index.inputsOf(setter);
    const inherits = /^(inherit|unset)$/i.test(setter.text);
    if (names.length + conditions.length === 0 && !inherits) return [ALWAYS];
    const branches = [ALWAYS, ...conditions.flatMap((condition) => situationOf([], [condition]) ?? [])];
    const read = [...names, ...(inherits ? [value.property] : [])].flatMap((property) =>
      property === value.property ? this.#ofParent(value) : this.#of({ ...value, property }),
    );
    return crossed(branches, distinct([ALWAYS, ...read]));
  }
}
