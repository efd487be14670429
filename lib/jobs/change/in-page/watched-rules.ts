// The rules that an edit concerns, and the elements that they are in force on.
import type { Query } from '../../../css/query.ts';
import { classIndexes } from '../../../browser/in-page/matching/class-index.ts';
import { invalidSelectors, selectAny } from '../../../browser/in-page/matching/queries.ts';
import { canHave } from '../../../page/cascades/in-page/pseudo-elements.ts';
import { treesAt } from '../../../page/cascades/in-page/stylesheet-copies.ts';
import type { Tree } from '../../../browser/in-page/dom/trees.ts';
import { memoized } from '../../../collections/maps.ts';

export interface WatchedRule {
  selector: string;
  query: Query;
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

/** Remembers the rules, and gives the indexes of those that this browser does not know. */
export function watchRules(rules: WatchedRule[]): number[] {
  const expanded = memoized(longhandsOf);
  const invalid = new Set(invalidSelectors(rules.map(({ query }) => query.selector)));
  const all = rules.map((rule, index) => ({ ...rule, index, longhands: new Set(rule.properties.flatMap(expanded)) }));
  const isKnown = ({ query, longhands }: LiveRule): boolean => longhands.size > 0 && !invalid.has(query.selector);
  liveRules = all.filter(isKnown);
  return all.flatMap((rule) => (isKnown(rule) ? [] : [rule.index]));
}

/** The rules whose selectors match now, whatever their at-rules say, with their elements. */
export function matchingRules(): [LiveRule, Element[]][] {
  const indexOf = classIndexes();
  const classes = new Set(treesAt(undefined).flatMap((tree) => [...indexOf(tree).byLowerCaseName.keys()]));
  return liveRules
    .filter(({ query: { subjectClass } }) => subjectClass === undefined || classes.has(subjectClass))
    .map((rule): [LiveRule, Element[]] => [
      rule,
      selectAny(placesOf(rule.treeIndexes), [rule.query]).filter((element) => canHave(element, rule.pseudoElement)),
    ])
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

export function holds(atRule: string): boolean {
  const [, name, prelude = ''] = /^@([\w-]+)(.*)$/s.exec(atRule) ?? [];
  if (name === 'media') return matchMedia(prelude).matches;
  return name === 'supports' ? CSS.supports(prelude) : name === 'layer' || name === 'scope' || name === 'container';
}

/** Those of a rule's elements for which its at-rules hold. */
export function inForceOn(
  { atRules, treeIndexes }: Pick<WatchedRule, 'atRules' | 'treeIndexes'>,
  elements: Element[],
): Element[] {
  if (!atRules.every(holds)) return [];
  const queries = atRules.filter((atRule) => atRule.startsWith('@container'));
  return queries.length > 0 ? withinContainers(queries, elements, treesAt(treeIndexes)) : elements;
}
