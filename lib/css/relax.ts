// Takes out of a selector whatever could change. What is left must match now, or the selector never can.
// Every step may only widen the selector: a narrower one would call live CSS unused.
import { isScopeMark } from './hashed-names.ts';
import type { Presence } from './names.ts';
import { joinCompounds, partNames, partText, type Query, selectorText, splitAtPseudoElement } from './query.ts';
import type { Resolved } from './resolve.ts';
import { type Compound, excludesScopeRoot, type Part, type Selector } from './selector.ts';
import { type Evidence, rankOfStrength, type Supply } from '../contracts/results/verdict.ts';
import { isRootClass } from './theme-classes.ts';
import { alsoMatchedBy, isToggledByVisitors } from './visitors.ts';

export type NameKind = 'class' | 'id' | 'attribute' | 'tag' | 'part';

/**
 * `creates` makes new elements, `reshapes` adds or removes children, and `moves` gives elements another place.
 * `attaches-shadows` makes shadow trees, which may share any stylesheet. `recalls-classes` gives the root or the body a
 * class whose name was stored on another page, such as a theme.
 */
export type PageChange = 'creates' | 'reshapes' | 'moves' | 'attaches-shadows' | 'recalls-classes';

/** The cause of a change that needs no evidence, since the browser makes it or the page has made it before. */
export const GIVEN = { isGiven: true, strength: 'name' } as const;

/** Why a change can happen. */
export type Cause = Evidence | typeof GIVEN;

const isEvidence = (cause: Cause | undefined): cause is Evidence => cause !== undefined && cause !== GIVEN;

/**
 * What could happen to a page, beyond states such as `:hover`. Names are in lower case. Each method returns the cause
 * of the change. What has no cause cannot happen.
 */
export interface Changes<Known extends Cause = Cause> {
  adds(kind: NameKind, name: string): Known | undefined;
  removes(kind: NameKind, name: string): Known | undefined;
  does(change: PageChange): Known | undefined;
}

export interface Relaxed {
  /** Each must match something. With none, the selector can always come to match. */
  needs: Query[];
  /** Of the weakest assumed changes, the one that best explains the verdict, with what it supplies. Absent if that needs none. */
  evidence: Evidence | undefined;
}

const POSITION = /^(nth-|(first|last|only)-(child|of-type)$|empty$)/;
/** The pseudo-classes that follow an attribute, and that attribute. */
const ATTRIBUTE_BEHIND = new Map([
  ['lang', 'lang'],
  ['dir', 'dir'],
]);
/** Ranks causes. A missing name explains more than a present one, which explains more than a change to the tree. */
const WEIGHTS = { tree: 1, tag: 2, name: 3, missingName: 4 };

const PART_SPELLINGS: Record<NameKind, (name: string) => string> = {
  class: (name) => `.${name}`,
  id: (name) => `#${name}`,
  attribute: (name) => `[${name}]`,
  tag: (name) => name,
  part: (name) => `::part(${name})`,
};

/** What has been assumed so far: the change that explains most, and the classes and ids that no element has. */
interface Assumed {
  weight: number;
  best?: { cause: Cause; supplies: Supply };
  missingNames: string[];
}

/** A run of compounds whose combinators still hold after relaxing. */
type Chain = { combinator: Compound['combinator']; text: string; subjectClass?: string }[];

/**
 * What is left of one part after relaxing. `never` cannot match, `free` puts no condition on the element, and `new`
 * also means that an element could be created with it. Text that `binds` needs an existing element.
 */
type Rest = 'never' | 'free' | 'new' | { text: string; binds: boolean };

/**
 * Returns the queries that must match now for the selector ever to match. Undefined if the selector cannot match, or if
 * nothing in it could change. Where a script can add the class `open`:
 *
 *   .menu > li.open:hover   needs a `.menu` with a child `li`, unless scripts can also create one
 *   .menu > li.gone         cannot match, if no element has `gone`
 */
export function relax({ selector, scopes }: Resolved, changes: Changes, isPresent: Presence): Relaxed | undefined {
  const relaxation = new Relaxation(changes, isPresent);
  const { element, tail } = splitAtPseudoElement(selector);
  const chains = relaxation.chainsOf(element);
  const across = chains && relaxation.acrossShadowBoundary(tail);
  if (!chains || !across) return undefined;
  // Scope limits are left out, which is sound only if something else or a limit can change.
  const limitsHold = scopes.every(({ end }) => end.every((limit) => relaxation.isStable(limit)));
  if (limitsHold && !relaxation.widened && !tail.some(({ kind }) => kind === 'pseudo-class')) return undefined;

  const subject = chains.pop() ?? [];
  const needs = [...relaxation.elsewhere, ...chains].filter((chain) => chain.length > 0).map(queryOf);
  needs.push(...relaxation.parts);
  if (subject.length > 0) needs.push({ ...queryOf(subject), ...across });
  return { needs, evidence: relaxation.evidence };
}

function queryOf(chain: Chain): Query {
  return { selector: joinCompounds(chain), subjectClass: chain.at(-1)?.subjectClass };
}

class Relaxation {
  widened = false;
  /** What must exist somewhere, though no longer in its place. */
  elsewhere: Chain[] = [];
  /** The parts that some shadow tree must have already. */
  readonly parts: Query[] = [];
  #assumed: Assumed = { weight: 0, missingNames: [] };
  readonly #changes: Changes;
  readonly #isPresent: Presence;

  constructor(changes: Changes, isPresent: Presence) {
    this.#changes = changes;
    this.#isPresent = isPresent;
  }

  get evidence(): Evidence | undefined {
    const { best, missingNames } = this.#assumed;
    if (!best || !isEvidence(best.cause)) return undefined;
    return { ...best.cause, supplies: best.supplies, ...(missingNames.length > 0 && { missingNames }) };
  }

  /** The selector, cut wherever the tree could change. The last chain is empty if its subject can be made. */
  chainsOf(selector: Selector): Chain[] | undefined {
    let chain: Chain = [];
    const chains = [chain];
    for (const [index, { combinator, parts }] of selector.entries()) {
      const isRecalled = (part: Part): boolean =>
        isRootClass(part, selector, index) && this.#does('recalls-classes', `.${part.name}`);
      const rest = this.#compound(parts.filter((part) => !isRecalled(part)));
      if (rest === 'never') return undefined;
      if (rest === 'new' || (combinator !== '' && this.#does('moves'))) chains.push((chain = []));
      if (rest === 'new') continue;
      // A state may be the shadow host's, which `*` does not match.
      if (rest.text === '' && index === 0 && parts.length > 0 && selector.length > 1 && combinator === '') continue;
      const isJoined = chain.length > 0 || (index === 0 && chains.length === 1);
      // Siblings may come to touch, but keep their order.
      const loosened = combinator === '+' && this.#does('reshapes') ? '~' : combinator;
      chain.push({ combinator: isJoined ? loosened : '', ...rest });
    }
    return chains;
  }

  /** What is left of `::slotted()` or `::part()`. Undefined if it cannot match. */
  acrossShadowBoundary(tail: Part[]): Pick<Query, 'slotted' | 'part'> | undefined {
    const [first] = tail;
    const part = partNames(tail);
    if (part) {
      if (!this.#does('reshapes') && !this.#adds('attribute', 'part')) return { part };
      const unnamed = part.filter((name) => !this.#adds('part', name));
      if (unnamed.length > 0) this.parts.push({ selector: ':is(*,:host)', part: unnamed });
      return {};
    }
    if (first?.name !== 'slotted' || !first.selectors) return {};
    const rest = this.#anyOf(first.selectors, false);
    if (rest === 'never') return undefined;
    if (typeof rest === 'string' || this.#does('reshapes') || this.#adds('attribute', 'slot')) return {};
    return { slotted: rest.text };
  }

  /** Whether the elements that match will always be the same, but for new ones. */
  isStable(selector: Selector): boolean {
    return selector.every(
      ({ combinator, parts }) => !this.#canRejoin(combinator) && parts.every((part) => this.#isStablePart(part)),
    );
  }

  #isStablePart({ kind, name, selectors }: Part): boolean {
    if (kind === 'tag') return true;
    if (kind === 'class' || kind === 'id' || kind === 'attribute') return !this.#alters(kind, name);
    const attribute = ATTRIBUTE_BEHIND.get(name);
    if (attribute) return !this.#alters('attribute', attribute);
    if ((POSITION.test(name) || name === 'has') && this.#does('reshapes')) return false;
    if (selectors) return selectors.every((inner) => this.isStable(inner));
    return POSITION.test(name) || name === 'root' || name === 'host' || !this.#widen();
  }

  #compound(parts: Part[]): 'never' | 'new' | { text: string; subjectClass: string | undefined } {
    let [text, isBound, isNew] = ['', false, false];
    let subjectClass: string | undefined;
    for (const part of parts) {
      const rest = this.#part(part);
      if (rest === 'never') return rest;
      isNew ||= rest === 'new';
      if (typeof rest === 'string') continue;
      text += rest.text;
      isBound ||= rest.binds;
      if (part.kind === 'class') subjectClass = part.name.toLowerCase();
    }
    if (isBound) return { text, subjectClass };
    const tag = parts[0]?.kind === 'tag' && parts[0].name !== '*' ? parts[0].name : undefined;
    const canBeMade = tag === undefined ? isNew || this.#does('creates') : this.#adds('tag', tag);
    return canBeMade ? 'new' : { text, subjectClass };
  }

  #part(part: Part): Rest {
    const { kind, name, text } = part;
    if (kind === 'tag') return { text, binds: false };
    if (kind === 'class' || kind === 'id') {
      if (this.#adds(kind, name)) return 'new';
      return this.#isPresent(kind, name.toLowerCase()) ? { text, binds: true } : 'never';
    }
    const attribute = kind === 'attribute' ? name : ATTRIBUTE_BEHIND.get(name);
    if (attribute === undefined) return this.#pseudoClass(part);
    if (this.#adds('attribute', attribute)) return 'new';
    const others = alsoMatchedBy(part);
    if (others !== undefined) this.#widen();
    if (others === '*') return 'free';
    return { text: others === undefined ? text : `:is(${text},${others})`, binds: kind === 'attribute' };
  }

  #pseudoClass(part: Part): Rest {
    const { name, text, selectors } = part;
    if (name.startsWith('host') && this.#does('attaches-shadows')) {
      return selectors && this.#anyOf(selectors) === 'never' ? 'never' : 'new';
    }
    if (name === 'root' || (name === 'host' && !selectors)) return { text, binds: true };
    if (name === 'host-context' && this.#widen()) return { text: ':host', binds: true };
    if (selectors && excludesScopeRoot([{ combinator: '', parts: [part] }]) && this.#widen()) return 'free';
    if (POSITION.test(name)) {
      if (!this.#isStablePart(part)) return selectors ? this.#anyOf(selectors) : 'free';
      const rest = selectors && this.#anyOf(selectors);
      return rest === 'never' ? rest : { text: partText(part), binds: typeof rest === 'object' && rest.binds };
    }
    if (!selectors) {
      this.#widen();
      return 'free';
    }
    if (name === 'has') return this.#has(selectors);
    if (name === 'not') {
      const stable = selectors.filter((inner) => this.isStable(inner)).map((inner) => selectorText(inner));
      return stable.length > 0 ? { text: `:not(${stable.join()})`, binds: false } : 'free';
    }
    const rest = this.#anyOf(selectors, name !== 'host');
    if (name !== 'host' || rest === 'never') return rest;
    return { text: typeof rest === 'string' ? ':host' : `:host(${rest.text})`, binds: true };
  }

  /** The alternatives that can match. What one needs elsewhere, or lacks, is needed only if it is the sole one. */
  #viable(selectors: Selector[]): Chain[][] {
    const [outer, { missingNames }] = [this.elsewhere, this.#assumed];
    const viable = selectors.flatMap((selector) => {
      const before = this.#assumed;
      this.elsewhere = [];
      const chains = this.chainsOf(selector);
      if (!chains) this.#assumed = before;
      return chains ? [{ chains, elsewhere: this.elsewhere }] : [];
    });
    this.elsewhere = viable.length === 1 ? [...outer, ...(viable[0]?.elsewhere ?? [])] : outer;
    if (viable.length > 1) this.#assumed = { ...this.#assumed, missingNames };
    return viable.map(({ chains }) => chains);
  }

  /** Relaxes a list of alternatives. Without `wrapped` it is one compound, as in `:host()`, and gets no `:is()`. */
  #anyOf(selectors: Selector[], wrapped = true): Rest {
    const viable = this.#viable(selectors);
    if (viable.length === 0) return 'never';
    const subjects = viable.map((chains) => chains.pop() ?? []);
    if (viable.length === 1) this.elsewhere.push(...viable.flat());
    if (subjects.some((chain) => chain.length === 0)) return 'new';
    const texts = subjects.map(joinCompounds);
    if (texts.includes('*')) return 'free';
    return { text: wrapped ? `:is(${texts.join()})` : texts.join(), binds: !this.#canMakeAny(selectors) };
  }

  /** Whether any new element could match, as with `:is(:not(.a))`. */
  #canMakeAny(selectors: Selector[]): boolean {
    const asksNothing = ({ kind, name, selectors: inner }: Part): boolean => {
      if (kind !== 'pseudo-class') return name === '*';
      if (name === 'root' || name === 'host') return false;
      return !inner || name === 'not' || name === 'has' || this.#canMakeAny(inner);
    };
    return selectors.some((selector) => selector.at(-1)?.parts.every(asksNothing));
  }

  #has(selectors: Selector[]): Rest {
    const relative = selectors.map((selector) =>
      selector.map((compound) => ({ ...compound, combinator: compound.combinator || ' ' })),
    );
    const viable = this.#viable(relative);
    if (viable.length === 0) return 'never';
    if (viable.every((chains) => chains.length === 1)) {
      // A new element may be put before an old sibling.
      const binds = viable.flat().every(([first]) => first?.combinator !== '+' && first?.combinator !== '~');
      return { text: `:has(${viable.flat().map(joinCompounds).join()})`, binds };
    }
    const unanchored = (chain: Chain): Chain =>
      chain.map((link, index) => (index ? link : { ...link, combinator: '' }));
    if (viable.length === 1) this.elsewhere.push(...viable.flat().map(unanchored));
    return 'free';
  }

  #canRejoin(combinator: Compound['combinator']): boolean {
    if (combinator === '') return false;
    return this.#does('moves') || ((combinator === '+' || combinator === '~') && this.#does('reshapes'));
  }

  #alters(kind: NameKind, written: string): boolean {
    const name = written.toLowerCase();
    if (kind === 'attribute' && isToggledByVisitors(name)) return this.#widen();
    const removal = this.#changes.removes(kind, name);
    const cause = isEvidence(removal) ? removal : (this.#changes.adds(kind, name) ?? removal);
    return this.#assume(cause, WEIGHTS.name, { change: 'alters', part: PART_SPELLINGS[kind](written) });
  }

  #adds(kind: NameKind, written: string): boolean {
    const name = written.toLowerCase();
    const cause = this.#changes.adds(kind, name);
    if (cause === undefined) return false;
    const supplies = { change: 'adds', part: PART_SPELLINGS[kind](written) } as const;
    if (kind === 'tag') return this.#assume(cause, WEIGHTS.tag, supplies);
    // A scope mark says least about where an element comes from.
    if (isScopeMark(name)) return this.#assume(cause, WEIGHTS.tree, supplies);
    const isMissing = (kind === 'class' || kind === 'id') && !this.#isPresent(kind, name);
    const { missingNames } = this.#assumed;
    if (isMissing && !missingNames.includes(supplies.part))
      this.#assumed = { ...this.#assumed, missingNames: [...missingNames, supplies.part] };
    return this.#assume(cause, isMissing ? WEIGHTS.missingName : WEIGHTS.name, supplies);
  }

  #does(change: PageChange, part?: string): boolean {
    return this.#assume(this.#changes.does(change), WEIGHTS.tree, { change, ...(part && { part }) });
  }

  #assume(cause: Cause | undefined, ownWeight: number, supplies: Supply): boolean {
    if (cause === undefined) return false;
    const weakness = rankOfStrength('name') - rankOfStrength(cause.strength);
    const weight = ownWeight + WEIGHTS.missingName * weakness;
    if (weight >= this.#assumed.weight) this.#assumed = { ...this.#assumed, weight, best: { cause, supplies } };
    return this.#widen();
  }

  #widen(): true {
    return (this.widened = true);
  }
}
