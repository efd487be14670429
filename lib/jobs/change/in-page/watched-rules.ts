// The rules that an edit concerns: which elements they are in force on, and which need a forced state.
import type { Forcing, UserState } from '../../../css/edits/user-states.ts';
import type { Query } from '../../../css/query.ts';
import { ancestorsOf } from '../../../browser/in-page/dom/geometry.ts';
import { selectAny } from '../../../browser/in-page/matching/queries.ts';
import { treesAt } from './stylesheet-copies.ts';
import type { Tree } from '../../../browser/in-page/dom/trees.ts';
import { setForcedElements } from '../../../browser/in-page/forced-elements.ts';

export interface WatchedRule {
  selector: string;
  query: Query;
  /** What it could match in any user state. */
  statelessQuery: Query;
  pseudoElement: string;
  atRules: string[];
  /** As declared, so shorthands too. */
  properties: string[];
  /** The trees that its stylesheet applies to. Absent for all. */
  treeIndexes?: number[];
}

export interface LiveRule extends WatchedRule {
  index: number;
  longhands: Set<string>;
}

const CONTAINER_FLAG = '--check-css-container';

let liveRules: LiveRule[] = [];

const placesOf = (treeIndexes: number[] | undefined): { tree: Tree; parent: Tree }[] =>
  treesAt(treeIndexes).map((tree) => ({ tree, parent: tree }));

/** None for a property that this browser does not know. */
export function longhandsOf(property: string): string[] {
  const { style } = new Image();
  style.setProperty(property, 'initial');
  return [...style];
}

/** Remembers the rules that have an element here, and says of each rule whether it has. */
export function watchRules(rules: WatchedRule[]): ('matches' | 'no-match' | 'unsupported')[] {
  liveRules = [];
  return rules.map((rule, index) => {
    try {
      if (selectAny(placesOf(rule.treeIndexes), [rule.statelessQuery]).length === 0) return 'no-match';
      new DocumentFragment().querySelector(rule.query.selector);
    } catch {
      return 'unsupported';
    }
    const longhands = new Set(rule.properties.flatMap(longhandsOf));
    if (longhands.size === 0) return 'unsupported';
    liveRules.push({ ...rule, index, longhands });
    return 'matches';
  });
}

/** For each query, the indexes of the live rules that have one of its elements. */
export function rulesSharingElements(queries: Query[]): number[][] {
  const indexesOn = new Map<Element, number[]>();
  for (const { index, treeIndexes, statelessQuery } of liveRules) {
    for (const element of selectAny(placesOf(treeIndexes), [statelessQuery])) {
      if (!indexesOn.get(element)?.push(index)) indexesOn.set(element, [index]);
    }
  }
  return queries.map((query) => {
    try {
      return [...new Set(selectAny(placesOf(undefined), [query]).flatMap((element) => indexesOn.get(element) ?? []))];
    } catch {
      // The browser drops a rule whose selector it cannot read.
      return [];
    }
  });
}

/** The rules whose selectors match now, whatever their at-rules say, with their elements. */
export function matchingRules(): [LiveRule, Element[]][] {
  return liveRules
    .map((rule): [LiveRule, Element[]] => [rule, selectAny(placesOf(rule.treeIndexes), [rule.query])])
    .filter(([, elements]) => elements.length > 0);
}

/** No function answers a container query, so a stylesheet of ours has to. */
function withinContainers(queries: string[], elements: Element[], trees: readonly Tree[]): Element[] {
  const sheet = new CSSStyleSheet();
  const flag = (value: number): string => `*, :host { ${CONTAINER_FLAG}: ${value} }`;
  sheet.replaceSync(flag(0) + queries.reduceRight((inner, query) => `${query} { ${inner} }`, flag(1)));
  for (const tree of trees) tree.adoptedStyleSheets.push(sheet);
  const within = elements.filter((element) => getComputedStyle(element).getPropertyValue(CONTAINER_FLAG) === '1');
  for (const tree of trees) tree.adoptedStyleSheets.pop();
  return within;
}

function holds(atRule: string): boolean {
  const [, name, prelude = ''] = /^@([\w-]+)(.*)$/s.exec(atRule) ?? [];
  if (name === 'media') return matchMedia(prelude).matches;
  return name === 'supports' ? CSS.supports(prelude) : name === 'layer' || name === 'scope' || name === 'container';
}

/** Those of a rule's elements for which its at-rules hold. */
export function inForceOn({ atRules, treeIndexes }: LiveRule, elements: Element[]): Element[] {
  if (!atRules.every(holds)) return [];
  const queries = atRules.filter((atRule) => atRule.startsWith('@container'));
  return queries.length > 0 ? withinContainers(queries, elements, treesAt(treeIndexes)) : elements;
}

/** What a state brings with it, on its element and on each ancestor. */
const IMPLIED: Record<UserState, [own: UserState[], ancestors: UserState]> = {
  hover: [['hover'], 'hover'],
  active: [['active'], 'active'],
  focus: [['focus', 'focus-within'], 'focus-within'],
  'focus-visible': [['focus', 'focus-visible', 'focus-within'], 'focus-within'],
  'focus-within': [['focus-within'], 'focus-within'],
};

/** Picks the elements to force, and gives the states of each. Only the engine can force them. */
export function pickForced(forcings: Forcing[]): UserState[][] {
  const states = new Map<Element, Set<UserState>>();
  const add = (element: Element, state: UserState): unknown =>
    states.set(element, (states.get(element) ?? new Set()).add(state));
  for (const { query, state } of forcings) {
    const [own, inherited] = IMPLIED[state];
    for (const element of selectAny(placesOf(undefined), [query])) {
      for (const each of own) add(element, each);
      for (const ancestor of ancestorsOf(element)) add(ancestor, inherited);
    }
  }
  setForcedElements([...states.keys()]);
  return [...states.values()].map((set) => [...set]);
}
