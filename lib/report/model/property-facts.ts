// Follows one custom property through a run's index. The HTML report bundles it too.
import { append } from '../../collections/maps.ts';
import type { DefinitionVerdict } from '../../contracts/results/definition.ts';
import type { DefinitionReason } from '../../contracts/results/reason.ts';
import type { Report } from '../../contracts/results/report.ts';
import type { Evidence } from '../../contracts/results/verdict.ts';
import { type Share, SHARES } from '../../verdicts/shares.ts';
import type { Place } from './places.ts';

/** A declaration or an at-rule that sets or reads custom properties. */
export interface IndexedUse {
  text: string;
  sets?: string;
  reads: string[];
  /** Those of `reads` that are only another's fallback. */
  fallbacks: string[];
  /** Absent outside a style rule. */
  selector?: string;
  /** The enclosing at-rules, then the enclosing style rules. */
  context: string[];
  place: Place;
  isDependency: boolean;
  /** That of its rule or its keyframes. */
  share: Share;
  /** Its rule's selectors that have a match, by their index among all of the report's. */
  matchedSelectors: number[];
  /** The most pages that one of them is on. */
  pageCount: number;
}

/** A name in markup, a script, a source or the safelist. */
export interface OutsideUse {
  name: string;
  reason: DefinitionReason;
  evidence?: Evidence;
  firstPage: string;
  pageCount: number;
}

export interface PropertyIndex {
  uses: IndexedUse[];
  outside: OutsideUse[];
}

export interface PropertyUse extends Omit<IndexedUse, 'matchedSelectors' | 'fallbacks'> {
  /** The properties that carry the value to it, in that order. Empty if it names the property itself. */
  through: string[];
  isFallback: boolean;
  /** The first few of its `pageCount` pages. */
  pages: string[];
}

export interface PropertyFacts {
  property: string;
  /** Absent if no stylesheet sets it, or the run did not judge definitions. */
  verdict?: DefinitionVerdict;
  setBy: PropertyUse[];
  readBy: PropertyUse[];
  /** Also of the properties that it is read through. */
  outside: OutsideUse[];
  /** Present if it may depend on itself: the properties between. */
  cycle?: string[];
  /** The pages on which a rule that reads it has a match. */
  pages: string[];
}

const PAGES_OF_A_USE = 5;

/** Each property that the value may reach, with the one before it on the shortest way there. */
function carriersOf(property: string, { uses }: PropertyIndex): Map<string, string | undefined> {
  const fedBy = new Map<string, string[]>();
  for (const { sets, reads } of uses) if (sets !== undefined) for (const name of reads) append(fedBy, name, sets);
  const previous = new Map<string, string | undefined>([[property, undefined]]);
  // A map's loop also meets what is added on the way, and each name is added once, so a cycle ends.
  for (const [name] of previous)
    for (const next of fedBy.get(name) ?? []) if (!previous.has(next)) previous.set(next, name);
  return previous;
}

/** The selectors whose pages `propertyFacts` asks for. */
export function selectorsConcerned(property: string, index: PropertyIndex): number[] {
  const carriers = carriersOf(property, index);
  return index.uses
    .filter(({ sets, reads }) => sets === property || reads.some((name) => carriers.has(name)))
    .flatMap(({ matchedSelectors }) => matchedSelectors);
}

const byRelevance = (a: PropertyUse, b: PropertyUse): number =>
  SHARES.indexOf(a.share) - SHARES.indexOf(b.share) ||
  Number(a.isDependency) - Number(b.isDependency) ||
  a.through.length - b.through.length ||
  b.pageCount - a.pageCount;

/**
 *     :root { --link: var(--brand) }      reads --brand
 *     a { color: var(--link) }            reads it through --link
 *
 * Which rules meet on one element is not asked, so a way through another property is one that the value may take.
 */
export function propertyFacts(
  property: string,
  index: PropertyIndex,
  { definitions = [], pages }: Pick<Report, 'definitions'> & { pages: { url: string }[] },
  pageIndexesOf: (selectorIndex: number) => number[],
): PropertyFacts {
  const carriers = carriersOf(property, index);
  function wayTo(name: string): string[] {
    const way: string[] = [];
    for (let at = name; at !== property; at = carriers.get(at) ?? property) way.push(at);
    return way.reverse();
  }
  const urlsOf = (selectors: number[]): string[] =>
    [...new Set(selectors.flatMap(pageIndexesOf))].sort((a, b) => a - b).flatMap((at) => pages[at]?.url ?? []);
  function told({ matchedSelectors, fallbacks, ...use }: IndexedUse, read?: string): PropertyUse {
    const urls = urlsOf(matchedSelectors);
    return {
      ...use,
      through: wayTo(read ?? property),
      isFallback: read !== undefined && fallbacks.includes(read),
      pageCount: Math.max(use.pageCount, urls.length),
      pages: urls.slice(0, PAGES_OF_A_USE),
    };
  }

  const readers = index.uses.flatMap((use) => {
    const [read] = use.reads.filter((name) => carriers.has(name)).sort((a, b) => wayTo(a).length - wayTo(b).length);
    return read === undefined ? [] : [{ use, read }];
  });
  const readBy = readers.map(({ use, read }) => told(use, read)).sort(byRelevance);
  const defined = definitions.find(({ kind, name }) => kind === 'custom-property' && name === property);
  const cycle = readBy.find(({ sets }) => sets === property)?.through;
  return {
    property,
    ...(defined && { verdict: { status: defined.status, reason: defined.reason, evidence: defined.evidence } }),
    setBy: index.uses
      .filter(({ sets }) => sets === property)
      .map((use) => told(use))
      .sort(byRelevance),
    readBy,
    outside: index.outside.filter(({ name }) => carriers.has(name)),
    ...(cycle && { cycle }),
    // A rule that only hands the value on, as `:root` does on every page, shows nothing.
    pages: urlsOf(readers.flatMap(({ use }) => (use.sets === undefined ? use.matchedSelectors : []))),
  };
}

/** Every name that a stylesheet sets or reads, with how many declarations do each. */
export function propertyTotals({ uses }: PropertyIndex): { name: string; setCount: number; readCount: number }[] {
  const totals = new Map<string, { name: string; setCount: number; readCount: number }>();
  function count(name: string, key: 'setCount' | 'readCount'): void {
    const total = totals.get(name) ?? { name, setCount: 0, readCount: 0 };
    total[key]++;
    totals.set(name, total);
  }
  for (const { sets, reads } of uses) {
    if (sets !== undefined) count(sets, 'setCount');
    for (const name of reads) count(name, 'readCount');
  }
  return [...totals.values()];
}
