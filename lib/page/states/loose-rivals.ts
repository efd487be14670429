// Finds the edits that make a loose rule win on one side and lose on the other. Only a script knows whether it ever
// meets that element, so the cascade is worked out here instead of being staged:
//
//     .hidden { display: none }  .panel { display: block }
//
// Making `.panel` a `#panel` is no such edit, since `.hidden` loses either way. With `.hidden` last, it is one.
import { append, groupBy, memoized } from '../../collections/maps.ts';
import { compareRanks, type Ranked, ranked } from '../../css/edits/cascade-order.ts';
import { type Declaration, keyOfAtRules, plainSubject, type Subject } from '../../css/edits/declarations.ts';
import { isName, type LooseSelector, looseSelector, type ScriptedNames } from '../../css/states/loose-selectors.ts';
import type { Concern, RuleIndex } from '../../css/states/rule-index.ts';
import { pseudoElementOf } from '../../css/states/selector-ways.ts';
import type { FrameMap } from './frame-map.ts';
import { ALWAYS, type Situation } from './situation.ts';

/** In longhands. A larger rule builds a component, and its class goes on no other element, however scripts use it. */
const MAX_STATE_SIZE = 12;
/** A rule this small may be rendered beside any other class. */
const MAX_UTILITY_SIZE = 3;
const SHOWS_OR_HIDES = /^(display|visibility|opacity|pointer-events)$/;

const declared = (subject: Subject, property: string, text: string): Declaration => ({
  subject,
  property,
  value: text,
  text,
  isImportant: false,
});
/** The two ways to hide an element without a class: the browser's rule below all layers, and `style` above them. */
const HIDDEN = declared(plainSubject('[hidden]'), 'display', 'none');
const INLINE = declared(
  { ...plainSubject('*'), key: 'style', selector: 'style="display: …"', resolved: undefined },
  'display',
  '',
);
const BUILT_IN: Ranked[] = [
  { declaration: HIDDEN, layerRank: -1, index: 0 },
  { declaration: INLINE, layerRank: Infinity, index: 0 },
];

interface LooseRule extends LooseSelector {
  subject: Subject;
  /** Stands for the elements that it could reach. */
  reaching: Subject;
}

/** The rules that compete for one value. */
interface Contest {
  /** By their keys. */
  rules: Map<string, Declaration[]>;
  loose: LooseRule[];
}

const isConditional = (atRule: string): boolean => !atRule.startsWith('@layer');
const pseudoElementIn = ({ resolved }: Subject): string => (resolved ? pseudoElementOf(resolved) : '');

export class LooseRivals {
  readonly #map: FrameMap;
  readonly #index: RuleIndex;
  readonly #names: ScriptedNames;
  readonly #sides: () => Map<string, Ranked[]>[];

  /** `sides` gives the declarations of both, each in the order of its cascade. */
  constructor(map: FrameMap, index: RuleIndex, sides: () => Declaration[][]) {
    [this.#map, this.#index, this.#names] = [map, index, map.names];
    const byRule = (side: Declaration[]): Map<string, Ranked[]> =>
      groupBy([...BUILT_IN, ...ranked(side)], ({ declaration }) => declaration.subject.key);
    this.#sides = memoized<Map<string, Ranked[]>[], void>(() => sides().map(byRule));
  }

  readonly #contestFor = memoized((property: string) =>
    memoized((pseudoElement: string): Contest => {
      const setters = [
        ...this.#index.settersOf(property),
        ...[HIDDEN, INLINE].filter((each) => each.property === property),
      ];
      const rules = groupBy(
        setters.filter(({ subject }) => pseudoElementIn(subject) === pseudoElement),
        ({ subject }) => subject.key,
      );
      const loose = [...rules.values()].flatMap(([first]): LooseRule[] => {
        const { subject } = first as Declaration;
        const found = this.#looseSelectorOf(subject);
        if (!found) return [];
        return [{ ...found, subject, reaching: { ...subject, key: `loose ${subject.key}`, resolved: found.reach } }];
      });
      return { rules, loose };
    }),
  );

  #looseSelectorOf(subject: Subject): LooseSelector | undefined {
    if (subject !== INLINE.subject) return subject.resolved && looseSelector(subject.resolved, this.#names);
    const reach = plainSubject('*').resolved;
    return reach && this.#names.mayAdd('attribute', 'style') ? { reach, given: [] } : undefined;
  }

  readonly #rulesByElement = memoized(({ rules }: Contest) => {
    const byElement = new Map<number, Subject[]>();
    for (const { subject } of [...rules.values()].flatMap((all) => all.slice(0, 1)))
      for (const element of this.#map.elementsOf(subject)) append(byElement, element, subject);
    return byElement;
  });

  #contestsOf({ subject, properties }: Concern): Contest[] {
    return properties
      .map((property) => this.#contestFor(property)(pseudoElementIn(subject)))
      .filter(({ loose }) => loose.length > 0);
  }

  /** The rules that the map must have learnt for `rivalOf`. */
  subjectsFor(concerns: Concern[]): Subject[] {
    return [...new Set(concerns.flatMap((concern) => this.#contestsOf(concern)))].flatMap(({ rules, loose }) => [
      ...[...rules.values()].flatMap(([first]) => first?.subject ?? []),
      ...loose.map(({ reaching }) => reaching),
    ]);
  }

  readonly #propertiesOf = memoized(
    (key) =>
      new Set(
        this.#sides()
          .flatMap((side) => side.get(key) ?? [])
          .map(({ declaration }) => declaration.property),
      ),
  );

  /** As `bs-tooltip-top` does, where a script renders `.tooltip`. */
  #belongsToComponent(className: string): boolean {
    return className
      .split(/[-_]+/)
      .some(
        (word) =>
          word !== className &&
          !this.#names.hasClass(word) &&
          this.#names.mayAdd('class', word) &&
          this.#propertiesOf(`.${word}`).size > MAX_STATE_SIZE,
      );
  }

  /**
   * Scripts spell many words that are also classes, so not each is taken to go anywhere. One does if it is toggled, or
   * does no more than show or hide. One that is only rendered goes on what scripts render, or, if it is small, look for.
   */
  #mayMeet({ subject, given }: LooseRule, holder: Subject | undefined): boolean {
    const { isHook, isWritten, isOnPage, mayAdd } = this.#names;
    const classes = given.filter(({ kind }) => kind === 'class');
    const properties = this.#propertiesOf(subject.key);
    if (classes.length === 0 || [...properties].every((name) => SHOWS_OR_HIDES.test(name))) return true;
    if (!classes.every(({ name }) => isWritten(name) && !this.#belongsToComponent(name))) return false;
    if (properties.size <= MAX_STATE_SIZE && classes.every(({ name }) => isHook(name))) return true;
    if (!holder) return false;
    const own = holder.resolved?.selector.at(-1)?.parts.filter(isName) ?? [];
    const isRendered = own.every(({ kind, name }) => (kind === 'class' ? isWritten(name) : mayAdd(kind, name)));
    return properties.size <= MAX_UTILITY_SIZE
      ? isRendered || own.some(({ name }) => isHook(name))
      : isRendered && !classes.every(isOnPage);
  }

  /** Whether the rule is sure to apply to the element where `holder` does. */
  #isImplied(rule: Subject, element: number, holder: Subject | undefined, { needs }: Situation): boolean {
    const held = (holder?.atRules ?? []).map((atRule) => keyOfAtRules([atRule]));
    return (
      rule.atRules.filter(isConditional).every((atRule) => held.includes(keyOfAtRules([atRule]))) &&
      this.#map
        .situationsOf(rule, element)
        .some((own) =>
          [...own.needs].every(([id, { isOn, isMet }]) => (needs.get(id)?.isOn ?? isMet === isOn) === isOn),
        )
    );
  }

  #winnersAmong({ rules }: Contest, subjects: Subject[]): (Declaration | undefined)[] {
    return this.#sides().map((side) => {
      const candidates = subjects.flatMap(({ key }) =>
        (side.get(key) ?? []).filter(({ declaration }) =>
          rules.get(key)?.some(({ property }) => property === declaration.property),
        ),
      );
      return candidates.sort(compareRanks).at(-1)?.declaration;
    });
  }

  /** Whether the loose rule would win on one side only, on an element while `holder` applies to it. */
  #decides(contest: Contest, loose: LooseRule, element: number, holder: Subject | undefined): boolean {
    if (!this.#mayMeet(loose, holder)) return false;
    const rules = this.#rulesByElement(contest).get(element) ?? [];
    return (holder ? this.#map.situationsOf(holder, element) : [ALWAYS]).some((situation) => {
      const applying = rules.filter((rule) => this.#isImplied(rule, element, holder, situation));
      const winners = this.#winnersAmong(contest, [loose.subject, ...applying]);
      const winCount = winners.filter((winner) => winner?.subject.key === loose.subject.key).length;
      return winCount === 1 && winners[0]?.value !== winners[1]?.value;
    });
  }

  /** Of the elements that the loose rule could reach and was not tried on, one for each set of rules. */
  #untriedAmong(elements: Set<number>, contest: Contest, { subject, reaching }: LooseRule): number[] {
    const [reached, tried] = [this.#map.elementsOf(reaching), this.#map.elementsOf(subject)];
    const kindOf = (element: number): string =>
      (this.#rulesByElement(contest).get(element) ?? []).map(({ key }) => key).join('\0');
    const untried = [...elements].filter((element) => reached.has(element) && !tried.has(element));
    return [...new Map(untried.map((element) => [kindOf(element), element])).values()];
  }

  /** A loose rule that the edit starts or stops beating. It is the edited rule itself if that is the loose one. */
  rivalOf(concern: Concern): Subject | undefined {
    const { subject } = concern;
    for (const contest of this.#contestsOf(concern)) {
      const rival = contest.loose.find((loose) => {
        const isItself = loose.subject.key === subject.key;
        const elements = this.#map.elementsOf(isItself ? loose.reaching : subject);
        return this.#untriedAmong(elements, contest, loose).some((element) =>
          (isItself ? [undefined, ...(this.#rulesByElement(contest).get(element) ?? [])] : [subject]).some((holder) =>
            this.#decides(contest, loose, element, holder),
          ),
        );
      });
      if (rival) return rival.subject;
    }
    return undefined;
  }
}
