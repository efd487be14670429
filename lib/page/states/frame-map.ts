// What the browser has said about a frame's elements, and the situations in which a rule applies to one. Pure.
import { writeJson } from '../../codecs/index.ts';
import { append, memoized } from '../../collections/maps.ts';
import type { Subject } from '../../css/edits/declarations.ts';
import type { Query } from '../../css/query.ts';
import { isBeyondEmulation, isCondition, readCondition, testsIn } from '../../css/states/conditions.ts';
import { type Demand, mayMatch, selectorWays, type SelectorWays, type Step } from '../../css/states/selector-ways.ts';
import type { ScriptedNames } from '../../css/states/loose-selectors.ts';
import type { ElementTree } from './in-page/numbering.ts';
import type { ScriptEvidence } from './scripted-names.ts';
import { distinct, type Need, type Situation, situationOf } from './situation.ts';

/** The most earlier siblings that are looked at for one `~`. */
const MAX_SIBLINGS = 8;
/** Of the elements that could each meet a demand, so many of the nearest are tried in turn. */
const MAX_WITNESSES = 3;
const NONE = new Set<number>();
const never = (): boolean => false;
const NO_SCRIPTS: ScriptEvidence = {
  mayAdd: never,
  isHook: never,
  isWritten: never,
  setsVariable: never,
  isToggled: never,
  reshapes: false,
};

export class FrameMap {
  readonly tree: ElementTree;
  readonly names: ScriptedNames;
  readonly #ways = new Map<string, SelectorWays | undefined>();
  readonly #answers = new Map<string, Set<number>>();
  readonly #found = new Map<Query, Set<number>>();
  readonly #below = memoized((elements: Set<number>) => {
    const byAncestor = new Map<number, number[]>();
    for (const element of elements) for (const above of this.ancestorsOf(element)) append(byAncestor, above, element);
    return byAncestor;
  });
  readonly #isBeyondEmulation = memoized((atRule) => testsIn(readCondition(atRule)).some(isBeyondEmulation));

  constructor(tree: ElementTree, scripts = NO_SCRIPTS) {
    const [classes, ids, tags] = [tree.classes, tree.ids, tree.tags].map(
      (names) => new Set(names.map((name) => name.toLowerCase())),
    );
    const has = (kind: string, name: string): boolean =>
      (kind === 'class' ? classes : kind === 'id' ? ids : tags)?.has(name.toLowerCase()) === true;
    this.tree = tree;
    this.names = { ...scripts, hasClass: (name) => has('class', name), isOnPage: ({ kind, name }) => has(kind, name) };
  }

  /** Undefined for a rule that can have no element here. */
  waysOf({ key, resolved }: Subject): SelectorWays | undefined {
    if (!this.#ways.has(key))
      this.#ways.set(key, resolved && mayMatch(resolved, this.names) ? selectorWays(resolved, this.names) : undefined);
    return this.#ways.get(key);
  }

  /** Asks the browser all that the other methods need to know about these rules. */
  async learn(subjects: Subject[], ask: (queries: Query[]) => Promise<number[][]>): Promise<void> {
    const answer = async (queries: Query[]): Promise<void> => {
      const texts = new Map(
        queries.filter((query) => !this.#found.has(query)).map((query) => [query, writeJson(query)]),
      );
      const open = new Map([...texts].flatMap(([query, text]) => (this.#answers.has(text) ? [] : [[text, query]])));
      const answers = open.size > 0 ? await ask([...open.values()]) : [];
      for (const [index, text] of [...open.keys()].entries()) this.#answers.set(text, new Set(answers[index]));
      for (const [query, text] of texts) this.#found.set(query, this.#answers.get(text) ?? NONE);
    };
    const all = [...new Set(subjects.flatMap((subject) => this.waysOf(subject) ?? []))];
    await answer(all.map(({ subject }) => subject));
    const demands = all.flatMap(({ subject, ways }) => (this.#elements(subject).size > 0 ? ways.flat() : []));
    await answer(demands.flatMap(({ path, onQuery }) => [onQuery, ...path.map(({ query }) => query)]));
  }

  #elements(query: Query | undefined): Set<number> {
    return (query && this.#found.get(query)) ?? NONE;
  }

  /** Those that the rule could apply to in some state. */
  elementsOf(subject: Subject): Set<number> {
    return this.#elements(this.#ways.get(subject.key)?.subject);
  }

  /** The nearest first. */
  ancestorsOf(element: number): number[] {
    const ancestors: number[] = [];
    for (let next = this.tree.parents[element] ?? -1; next >= 0; next = this.tree.parents[next] ?? -1)
      ancestors.push(next);
    return ancestors;
  }

  #under(ancestor: number, elements: Set<number>): number[] {
    return this.#below(elements).get(ancestor) ?? [];
  }

  #step(from: number, { relation, query }: Step): number[] {
    const elements = this.#elements(query);
    if (relation === 'self') return elements.has(from) ? [from] : [];
    if (relation === 'root') return [this.ancestorsOf(from).at(-1) ?? from];
    if (relation === 'below') return this.#under(from, elements);
    const found: number[] = [];
    if (relation === 'beside') {
      for (const other of this.#under(this.tree.parents[from] ?? -1, elements)) {
        if (other > from && !this.ancestorsOf(other).includes(from) && found.push(other) === MAX_SIBLINGS) break;
      }
      return found;
    }
    const links = relation === 'above' || relation === 'parent' ? this.tree.parents : this.tree.previous;
    const maxCount = { parent: 1, previous: 1, before: MAX_SIBLINGS, above: Infinity }[relation];
    for (let next = links[from] ?? -1; next >= 0 && found.length < maxCount; next = links[next] ?? -1) {
      if (elements.has(next)) found.push(next);
      else if (relation === 'previous') break;
    }
    return found;
  }

  #follow(path: Step[], from: number): number[] {
    return path.reduce((froms, step) => [...new Set(froms.flatMap((each) => this.#step(each, step)))], [from]);
  }

  /** The needs for each element that could meet the demand, such as each `.card` above the subject of `.card:hover a`. */
  #optionsFor(
    { path, negatedFrom = path.length, onQuery, toggle, isOn, isScripted = false }: Demand,
    subject: number,
  ): Need[][] {
    const on = this.#elements(onQuery);
    return this.#follow(path.slice(0, negatedFrom), subject).map((witness) =>
      this.#follow(path.slice(negatedFrom), witness)
        .map((element) => ({ element, toggle, isOn, isMet: on.has(element) === isOn, isScripted }))
        .filter(({ isMet }, index) => index === 0 || !isMet),
    );
  }

  /** Demands on one compound have the same options, so they take theirs in step. */
  #waysToMeet(demands: Demand[], subject: number): Need[][] {
    const options = demands.map((demand) => this.#optionsFor(demand, subject));
    if (options.some(({ length }) => length === 0)) return [];
    const count = Math.min(MAX_WITNESSES, Math.max(1, ...options.map(({ length }) => length)));
    const met = options.map((each) => each.findIndex((needs) => needs.every(({ isMet }) => isMet)));
    const places = new Set([...Array(count).keys(), ...met.filter((place) => place > 0)]);
    return [...places].map((place) => options.flatMap((each) => each[place] ?? each[0] ?? []));
  }

  /** In any one of these the rule applies to the element. */
  situationsOf(subject: Subject, element: number): Situation[] {
    const { ways = [[]], isPartial = false } = this.#ways.get(subject.key) ?? {};
    const conditions = subject.atRules.filter(isCondition);
    const isFixed =
      conditions.some((each) => this.#isBeyondEmulation(each)) || subject.atRules.includes('@starting-style');
    const shortfall = isFixed ? 'condition' : isPartial ? 'not-computed' : undefined;
    return distinct(
      ways
        .flatMap((way) => this.#waysToMeet(way, element))
        .flatMap((needs) => situationOf(needs, conditions, shortfall) ?? []),
    );
  }
}
