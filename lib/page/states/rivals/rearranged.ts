// Finds the edits that show once a script has put content in another order or place. The browser says which rules an
// element would then match, and the cascade of both sides is worked out for those:
//
//     li:first-child  ->  li                 a list of one, to which a script adds
//     .menu > .item   ->  .menu .item        an `.item` that a script renders a level deeper
//     .btn { … !important }                  a `.btn` that it puts into the empty `.dialog` of `.dialog .btn`
import type { TabFrame } from '../../../browser/engine.ts';
import { memoized } from '../../../collections/maps.ts';
import type { Subject } from '../../../css/edits/declarations.ts';
import { splitAtPseudoElement } from '../../../css/query.ts';
import { type Part, partsOf, type Selector } from '../../../css/selector.ts';
import type { Concern } from '../../../css/states/rule-index.ts';
import type { Demand } from '../../../css/states/selector-ways.ts';
import { spellToggle } from '../../../css/states/toggle.ts';
import type { FrameMap } from '../frame-map.ts';
import type { ElementNames, Rearrangement } from '../in-page/rearranging.ts';
import { type Cascades, type Contest, followsFrom, SIDE_INDEXES } from './cascades.ts';

/** How far above an element the item may be that a script repeats, as `tr` is above `td a`. */
const MAX_LEVELS = 4;
const POSITION = /^(first|last|only|nth)-/;

/** A rule whose elements depend on where they stand. */
interface PlacedRule {
  /** Its elements, wherever they stand. */
  anywhere: Subject;
  /** What it wants them to be in. */
  container?: Subject;
}

const goesByPlace = (part: Part): boolean =>
  part.kind === 'pseudo-class' && (POSITION.test(part.name) || part.selectors?.some(dependsOnPlace) === true);

const dependsOnPlace = (selector: Selector): boolean =>
  selector.length > 1 || [...partsOf(selector)].some(([part]) => goesByPlace(part));

function placedRule(subject: Subject): PlacedRule | undefined {
  const { resolved, key } = subject;
  const selector = resolved ? splitAtPseudoElement(resolved.selector).element : [];
  const last = selector.at(-1);
  if (!resolved || !last || !dependsOnPlace(selector)) return undefined;
  const cut = (name: string, own: Selector): Subject => ({
    ...subject,
    key: `${name} ${key}`,
    resolved: { ...resolved, selector: own },
  });
  return {
    anywhere: cut('anywhere', [{ combinator: '', parts: last.parts.filter((part) => !goesByPlace(part)) }]),
    container: /[ >]/.test(last.combinator) ? cut('container', selector.slice(0, -1)) : undefined,
  };
}

/** What scripts may do to an element and to those above it. */
function movesOf(element: number, map: FrameMap, names: ElementNames[]): Pick<Rearrangement, 'repeated' | 'deepened'> {
  const { isHook, isWritten, mayAdd } = map.names;
  const line = [element, ...map.ancestorsOf(element)].flatMap((number) => {
    const own = names[number];
    return own && !/^(html|body)$/.test(own.tag) ? { number, ...own } : [];
  });
  const isLookedFor = (own: ElementNames | undefined): boolean =>
    !!own && [own.id ?? [], own.classes].flat().some(isHook);
  const isRendered = ({ tag, classes: [first] }: ElementNames): boolean =>
    first ? isWritten(first) : mayAdd('tag', tag);
  const near = line.slice(0, MAX_LEVELS);
  const repeated = near.filter((own, level) => isRendered(own) || isLookedFor(own) || isLookedFor(line[level + 1]));
  // Libraries make many a bare tag, so that counts only inside of what a script renders or looks for.
  const deepened = near.filter((own, level) => {
    const named = line.slice(level).find(({ id, classes }) => id !== null || classes.length > 0);
    return isRendered(own) && (!named || isLookedFor(named) || named.classes.slice(0, 1).some(isWritten));
  });
  return { repeated: repeated.map(({ number }) => number), deepened: deepened.map(({ number }) => number) };
}

export class Rearranged {
  readonly #cascades: Cascades;
  readonly #map: FrameMap;
  readonly #frame: TabFrame;
  readonly #placed = memoized(placedRule);
  readonly #names = memoized<Promise<ElementNames[]>, void>(() => this.#frame.call('namesOfElements'));

  constructor(cascades: Cascades, frame: TabFrame) {
    [this.#cascades, this.#map, this.#frame] = [cascades, cascades.maps[0], frame];
  }

  /** What the map must have learnt, besides the contest's own rules. */
  subjectsFor({ subjects }: Contest): Subject[] {
    return subjects.flatMap((subject) => {
      const placed = this.#map.waysOf(subject) && this.#placed(subject);
      return placed ? [placed.anywhere, ...(placed.container ? [placed.container] : [])] : [];
    });
  }

  /** The rules that could apply to the element at some place. One in a scope or across shadow trees stays as it is. */
  #candidatesFor(contest: Contest, element: number): Subject[] {
    return contest.subjects.filter((subject) => {
      const query = this.#map.waysOf(subject)?.subject;
      if (!query || query.scopes || query.part || query.slotted) return false;
      return this.#map.elementsOf(this.#placed(subject)?.anywhere ?? subject).has(element);
    });
  }

  /** That a rule was written for a place where the page has nothing suggests that a script puts something there. */
  #emptyPlacesOf(rules: Subject[]): number[] {
    return rules.flatMap((rule) => {
      const container = this.#map.elementsOf(rule).size === 0 && this.#placed(rule)?.container;
      const [first] = container ? this.#map.elementsOf(container) : [];
      return first ?? [];
    });
  }

  /** The values that win on the two sides, at rest and in the state of each of these rules. */
  #outcomesAmong(contest: Contest, rules: Subject[]): string[][] {
    const waysOf = (rule: Subject): Demand[][] => this.#map.waysOf(rule)?.ways ?? [];
    const switchedOn = (way: Demand[]): string[] =>
      way.flatMap(({ toggle, isOn }) => (isOn ? spellToggle(toggle, true) : []));
    const premises = rules.flatMap((rule) =>
      waysOf(rule).map((way) => ({ atRules: rule.atRules, on: switchedOn(way) })),
    );
    return [{ atRules: [], on: [] }, ...premises].map(({ atRules, on }) => {
      const isMet = ({ toggle, isOn }: Demand): boolean => on.includes(spellToggle(toggle, true)) === isOn;
      const applying = rules.filter(
        (rule) => followsFrom(rule, atRules) && waysOf(rule).some((way) => way.every(isMet)),
      );
      return SIDE_INDEXES.map((side) => this.#cascades.winnerAmong(contest, applying, side)?.value ?? '');
    });
  }

  /** Whether a place brings two values against each other that no element of the page does. */
  #showsMore(contest: Contest, { key }: Subject, setsByElement: Subject[][][]): boolean {
    const tried = setsByElement.flatMap(([own = []]) =>
      this.#outcomesAmong(contest, own).map((pair) => pair.join('\0')),
    );
    const has = (rules: Subject[] = []): boolean => rules.some((rule) => rule.key === key);
    return setsByElement
      .flatMap(([own, ...others]) => others.filter((rules) => has(rules) || has(own)))
      .some((rules) =>
        this.#outcomesAmong(contest, rules).some((pair) => pair[0] !== pair[1] && !tried.includes(pair.join('\0'))),
      );
  }

  /** Those of the concerns that could show. All are asked at once, since the page is copied for it. */
  async among(concerns: Concern[]): Promise<Set<Concern>> {
    const names = await this.#names();
    const moves = memoized((element: number) => movesOf(element, this.#map, names));
    const kindOf = (element: number): string => `${moves(element).repeated.length} ${moves(element).deepened.length}`;
    const asked = new Map<string, { rules: Subject[]; element: number; sets: Subject[][] }>();
    const trials = concerns.flatMap((concern) =>
      this.#cascades.contestsOf(concern).map((contest) => {
        const elements = this.#cascades.oneOfEachKind(contest, this.#map.elementsOf(concern.subject), kindOf);
        const questions = elements.map((element) => {
          const id = `${element}${contest.pseudoElement} ${contest.property}`;
          const question = asked.get(id) ?? { element, rules: this.#candidatesFor(contest, element), sets: [] };
          asked.set(id, question);
          return question;
        });
        return { concern, contest, questions };
      }),
    );
    const open = [...asked.values()].filter(({ rules }) => rules.some((rule) => this.#placed(rule)));
    const rearrangements = open.map(({ element, rules }) => ({
      element,
      selectors: rules.map((rule) => this.#map.waysOf(rule)?.subject.selector ?? ''),
      ...moves(element),
      containers: moves(element).deepened.includes(element) ? this.#emptyPlacesOf(rules) : [],
    }));
    const answers = open.length > 0 ? await this.#frame.call('matchesIfRearranged', rearrangements) : [];
    for (const question of asked.values()) question.sets = [question.rules];
    for (const [at, question] of open.entries())
      question.sets = (answers[at] ?? []).map((indexes) => indexes.flatMap((index) => question.rules[index] ?? []));
    const showing = trials.filter(({ concern, contest, questions }) =>
      this.#showsMore(
        contest,
        concern.subject,
        questions.map(({ sets }) => sets),
      ),
    );
    return new Set(showing.map(({ concern }) => concern));
  }
}
