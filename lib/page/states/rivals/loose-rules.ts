// The rules of a contest that only a script can apply, and the elements that it may apply them to. Pure.
import { memoized } from '../../../collections/maps.ts';
import { type Declaration, plainSubject, type Subject } from '../../../css/edits/declarations.ts';
import { isName, looseSelector, type ScriptedNames } from '../../../css/states/loose-selectors.ts';
import { isCustomProperty } from '../../../css/states/rule-index.ts';
import type { Part } from '../../../css/selector.ts';
import { type Cascades, type Contest, followsFrom, INLINE, type SideIndex } from './cascades.ts';

/** In longhands. A larger rule builds a component, and its class goes on no other element, however scripts use it. */
const MAX_STATE_SIZE = 12;
/** A rule this small may be rendered beside any other class. */
const MAX_UTILITY_SIZE = 3;
const SHOWS_OR_HIDES = /^(display|visibility|opacity|pointer-events)$/;
const ANY_ELEMENT = plainSubject('*');

export interface LooseRule {
  subject: Subject;
  /** Stands for the elements that it could reach. */
  reaching: Subject;
  /** The classes and states that such an element would have to be given. */
  given: Part[];
}

const ownNamesOf = (rule: Subject | undefined): (Part & { kind: 'class' | 'id' | 'tag' })[] =>
  rule?.resolved?.selector.at(-1)?.parts.filter(isName) ?? [];

const hides = ({ value }: Declaration): boolean => /^(none|hidden|0)$/.test(value);

export class LooseRules {
  readonly #cascades: Cascades;
  readonly #names: ScriptedNames;

  constructor(cascades: Cascades) {
    [this.#cascades, this.#names] = [cascades, cascades.maps[0].names];
  }

  readonly #asLoose = memoized((subject: Subject): LooseRule[] => {
    const found = subject.resolved && looseSelector(subject.resolved, this.#names);
    if (!found) return [];
    return [
      { subject, given: found.given, reaching: { ...subject, key: `loose ${subject.key}`, resolved: found.reach } },
    ];
  });

  readonly in = memoized(({ property, pseudoElement, subjects }: Contest): LooseRule[] => [
    ...subjects.flatMap((subject) => this.#asLoose(subject)),
    ...(!pseudoElement && this.#mayStyle(property) ? [{ subject: INLINE, reaching: ANY_ELEMENT, given: [] }] : []),
  ]);

  /** A script may set `background-color` as that, as `backgroundColor` or as `background`. */
  #mayStyle(property: string): boolean {
    const { mayAdd, setsVariable } = this.#names;
    if (!mayAdd('attribute', 'style')) return false;
    if (isCustomProperty(property)) return setsVariable(property);
    const spellings = [property, property.replaceAll('-', ''), property.replace(/-.*/, '')];
    return property === 'display' || spellings.some((each) => mayAdd('attribute', each));
  }

  readonly #propertiesOf = memoized((key) => [
    ...new Set(this.#cascades.declarationsOf(key).map(({ property }) => property)),
  ]);

  /** As `bs-tooltip-top` does, where a script renders `.tooltip`. */
  #belongsToComponent(className: string): boolean {
    return className
      .split(/[-_]+/)
      .some(
        (word) =>
          word !== className &&
          !this.#names.hasClass(word) &&
          this.#names.mayAdd('class', word) &&
          this.#propertiesOf(`.${word}`).length > MAX_STATE_SIZE,
      );
  }

  #isWritten(classes: Part[]): boolean {
    return classes.every(({ name }) => this.#names.isWritten(name) && !this.#belongsToComponent(name));
  }

  /** Whether it is a state that a script may put any element in: a class that is toggled, or that only hides. */
  isToggled({ subject, given }: LooseRule): boolean {
    const classes = given.filter(({ kind }) => kind === 'class');
    if (classes.length === 0) return subject !== INLINE;
    const declarations = this.#cascades.declarationsOf(subject.key);
    if (declarations.every((each) => SHOWS_OR_HIDES.test(each.property) && hides(each))) return true;
    // A theme sets any number of custom properties.
    const size = this.#propertiesOf(subject.key).filter((name) => !isCustomProperty(name)).length;
    return size <= MAX_STATE_SIZE && this.#isWritten(classes) && classes.every(({ name }) => this.#names.isHook(name));
  }

  /**
   * Whether it may go on an element that `holder` applies to. Scripts spell many words that are also classes, so not each
   * is taken to go anywhere. One that is only rendered goes on what scripts render, or, if it is small, look for.
   */
  mayMeet(loose: LooseRule, { property }: Contest, holder: Subject | undefined): boolean {
    const { isHook, isWritten, isOnPage, mayAdd } = this.#names;
    const isLookedFor = ownNamesOf(holder).some(({ name }) => isHook(name));
    if (loose.subject === INLINE) return property === 'display' || isCustomProperty(property) || isLookedFor;
    const properties = this.#propertiesOf(loose.subject.key);
    if (this.isToggled(loose) || properties.every((name) => SHOWS_OR_HIDES.test(name))) return true;
    const classes = loose.given.filter(({ kind }) => kind === 'class');
    if (!holder || !this.#isWritten(classes)) return false;
    const isRendered = ownNamesOf(holder).every(({ kind, name }) =>
      kind === 'class' ? isWritten(name) : mayAdd(kind, name),
    );
    return properties.length <= MAX_UTILITY_SIZE ? isRendered || isLookedFor : isRendered && !classes.every(isOnPage);
  }

  /** Whether it could reach the element, and was not tried on it. */
  isUntriedOn({ subject, reaching }: LooseRule, element: number): boolean {
    const [map] = this.#cascades.maps;
    return map.elementsOf(reaching).has(element) && !map.elementsOf(subject).has(element);
  }

  /** The rules that come to apply with it: `.menu .on` comes with `.menu li.on`. */
  broughtBy(loose: LooseRule, contest: Contest, element: number, side: SideIndex): Subject[] {
    const isGiven = ({ text }: Part): boolean => loose.given.some((part) => part.text === text);
    const comes = (other: LooseRule): boolean =>
      other === loose ||
      (other.given.length > 0 && other.given.every(isGiven) && followsFrom(other.subject, loose.subject.atRules));
    return this.in(contest).flatMap((other) =>
      comes(other) && this.#cascades.maps[side].elementsOf(other.reaching).has(element) ? other.subject : [],
    );
  }
}
