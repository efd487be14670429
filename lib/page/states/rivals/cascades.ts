// Works out which declaration wins a value on each side, for cases that cannot be staged. Pure.
import { append, groupBy, memoized } from '../../../collections/maps.ts';
import { compareRanks, type Ranked, ranked } from '../../../css/edits/cascade-order.ts';
import { type Declaration, keyOfAtRules, plainSubject, type Subject } from '../../../css/edits/declarations.ts';
import type { Concern, RuleIndex } from '../../../css/states/rule-index.ts';
import { pseudoElementIn } from '../../../css/states/selector-ways.ts';
import type { FrameMap } from '../frame-map.ts';
import { isMetIn, type Situation } from '../situation.ts';

/** The side whose page is explored is the first, if the two have pages of their own. */
export type SideIndex = 0 | 1;
export const SIDE_INDEXES: SideIndex[] = [0, 1];

/** The rules that compete for one value. */
export interface Contest {
  property: string;
  pseudoElement: string;
  subjects: Subject[];
  /** Those by which they compete, such as `margin-inline-start` for `margin-left`. */
  properties: Set<string>;
}

/** What is taken to be so: a situation, and the at-rules of the rules that apply in it. */
export interface Premise {
  situation: Situation;
  atRules: string[];
}

/** The browser's own rule, below all layers. */
const HIDDEN = plainSubject('[hidden]');
/** What a script writes into a `style` attribute, above all layers. */
export const INLINE: Subject = {
  ...plainSubject('*'),
  key: 'style',
  selector: 'a style attribute',
  resolved: undefined,
};

function builtIn(subject: Subject, property: string, text: string, layerRank: number): Ranked {
  return { declaration: { subject, property, value: text, text, isImportant: false }, layerRank, index: 0 };
}

/** Whether a rule's at-rules hold wherever these do. */
export function followsFrom({ atRules }: Subject, held: string[]): boolean {
  const isHeld = (atRule: string): boolean => held.some((each) => keyOfAtRules([each]) === keyOfAtRules([atRule]));
  return atRules.every((atRule) => atRule.startsWith('@layer') || held.includes(atRule) || isHeld(atRule));
}

export class Cascades {
  /** One map twice, unless the sides differ in their markup. */
  readonly maps: [FrameMap, FrameMap];
  readonly index: RuleIndex;
  readonly #sides: () => Map<string, Ranked[]>[];

  /** `sides` gives the declarations of both, each in the order of its cascade. */
  constructor(maps: [FrameMap, FrameMap], index: RuleIndex, sides: () => Declaration[][]) {
    [this.maps, this.index] = [maps, index];
    const byRule = (side: Declaration[]): Map<string, Ranked[]> =>
      groupBy([builtIn(HIDDEN, 'display', 'none', -1), ...ranked(side)], ({ declaration }) => declaration.subject.key);
    this.#sides = memoized<Map<string, Ranked[]>[], void>(() => sides().map(byRule));
  }

  readonly #contests = memoized((property: string) =>
    memoized((pseudoElement: string): Contest => {
      const setters = this.index
        .settersOf(property)
        .filter(({ subject }) => pseudoElementIn(subject) === pseudoElement);
      const subjects = [...new Map(setters.map(({ subject }) => [subject.key, subject])).values()];
      if (property === 'display' && !pseudoElement) subjects.push(HIDDEN);
      return {
        property,
        pseudoElement,
        subjects,
        properties: new Set([property, ...setters.map((each) => each.property)]),
      };
    }),
  );

  contestFor(property: string, pseudoElement: string): Contest {
    return this.#contests(property)(pseudoElement);
  }

  contestsOf({ subject, properties }: Concern): Contest[] {
    return subject.resolved ? properties.map((name) => this.contestFor(name, pseudoElementIn(subject))) : [];
  }

  /** What a rule sets, on either side. */
  readonly declarationsOf = memoized((key): Declaration[] =>
    this.#sides().flatMap((side) => (side.get(key) ?? []).map(({ declaration }) => declaration)),
  );

  isReadOnBothSides(name: string): boolean {
    const keys = this.index.readersOf(name).map(({ subject }) => subject.key);
    const reads = ({ declaration }: Ranked): boolean => this.index.inputsOf(declaration).names.includes(name);
    return this.#sides().every((side) => keys.some((key) => side.get(key)?.some(reads) ?? key.startsWith('[style=')));
  }

  readonly #rulesByElement = memoized((map: FrameMap) =>
    memoized(({ subjects }: Contest) => {
      const byElement = new Map<number, Subject[]>();
      for (const subject of subjects)
        for (const element of map.elementsOf(subject)) append(byElement, element, subject);
      return byElement;
    }),
  );

  /** Those that could apply to the element in some state. The maps must have learnt the contest's subjects. */
  rulesOn(contest: Contest, element: number, side: SideIndex = 0): Subject[] {
    return this.#rulesByElement(this.maps[side])(contest).get(element) ?? [];
  }

  /** Of these elements, one for each set of rules. `traitOf` tells more of them apart. */
  oneOfEachKind(contest: Contest, elements: Iterable<number>, traitOf?: (element: number) => unknown): number[] {
    const kindOf = (element: number): string =>
      [
        traitOf?.(element),
        ...SIDE_INDEXES.map((side) => this.rulesOn(contest, element, side).map(({ key }) => key)),
      ].join('\0');
    return [...new Map([...elements].map((element) => [kindOf(element), element])).values()];
  }

  /** Each way for a rule to apply to the element. */
  premisesOf(rule: Subject, element: number): Premise[] {
    return this.maps[0].situationsOf(rule, element).map((situation) => ({ situation, atRules: rule.atRules }));
  }

  /** The rules that are then sure to apply to the element. */
  applying(contest: Contest, element: number, side: SideIndex, { situation, atRules }: Premise): Subject[] {
    return this.rulesOn(contest, element, side).filter(
      (rule) =>
        followsFrom(rule, atRules) &&
        this.maps[side].situationsOf(rule, element).some((own) => isMetIn(own, situation)),
    );
  }

  winnerAmong({ property, properties }: Contest, rules: Subject[], side: SideIndex): Declaration | undefined {
    const candidates = rules.flatMap((rule) =>
      rule === INLINE
        ? builtIn(INLINE, property, '', Infinity)
        : (this.#sides()[side]?.get(rule.key) ?? []).filter(({ declaration }) => properties.has(declaration.property)),
    );
    return candidates.sort(compareRanks).at(-1)?.declaration;
  }
}
