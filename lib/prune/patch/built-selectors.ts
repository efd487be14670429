// The audited stylesheets' selectors, looked up by what a source may emit.
import { append } from '../../collections/maps.ts';
import type { JudgedRule, JudgedStylesheet } from '../../contracts/results/report.ts';
import type { Status } from '../../contracts/results/verdict.ts';
import { HOLE, matchesPattern, namesIn, nestedPatterns } from '../../css/selector-pattern.ts';
import { mayLeaveScope, plainBuilt, plainWritten, type WrittenNames } from '../../places/plain-selectors.ts';

export interface BuiltRule {
  judged: JudgedRule;
  selectors: BuiltSelector[];
}

export interface BuiltSelector {
  selector: string;
  /** Its identity, with the rules around it written out. There is one for each selector of those rules. */
  builtSpellings: string[];
  /** Those, and each as it was written. */
  spellings: string[];
  /** Whether the build tied it to one component or module, by a mark or a hashed name. */
  isScoped: boolean;
  status: Status;
  rule: BuiltRule;
}

export interface BuiltIndex {
  matching(pattern: string): BuiltSelector[];
  /** The selectors with all of the pattern's classes and ids, however a later tool has rewritten the rest. */
  resembling(pattern: string): BuiltSelector[];
}

const MAX_SPELLINGS = 100;

export function builtRulesOf({ rules }: JudgedStylesheet, names: WrittenNames): BuiltRule[] {
  const built: BuiltRule[] = [];
  for (const judged of rules) {
    const outer = judged.parent === undefined ? [] : (built[judged.parent]?.selectors ?? []);
    const parents = outer.flatMap(({ builtSpellings }) => builtSpellings.map((pattern) => ({ pattern })));
    const rule: BuiltRule = { judged, selectors: [] };
    rule.selectors = judged.selectors.map(({ selector, status }) => {
      const builtSpellings: string[] = [];
      for (const { pattern } of nestedPatterns(selector, parents, false)) {
        if (builtSpellings.push(pattern) === MAX_SPELLINGS) break;
      }
      const scoped = builtSpellings.map((spelling) => plainBuilt(spelling, names)).filter(({ scope }) => scope);
      const [written, isScoped] = [scoped.map(({ plain }) => plain), scoped.length > 0];
      return {
        selector,
        builtSpellings,
        spellings: [...new Set([...builtSpellings, ...written])],
        isScoped,
        status,
        rule,
      };
    });
    built.push(rule);
  }
  return built;
}

/** A source's pattern, and what is left of it without `:deep()` and its like. */
export function spellingsOf(pattern: string): string[] {
  return /deep|global|local|slotted|:host|>>>/.test(pattern) ? [pattern, ...plainWritten(pattern)] : [pattern];
}

/** With `isScoped`, the index is for a file whose `.title` is not the global one. */
export function indexBuilt(rules: BuiltRule[], isScoped = false): BuiltIndex {
  const all = rules.flatMap(({ selectors }) => selectors);
  const [byPattern, byName] = [new Map<string, BuiltSelector[]>(), new Map<string, Set<BuiltSelector>>()];
  for (const built of all) {
    for (const spelling of built.spellings) {
      append(byPattern, spelling, built);
      for (const name of namesIn(spelling)) byName.set(name, (byName.get(name) ?? new Set<BuiltSelector>()).add(built));
    }
  }
  function spelledAs(pattern: string): BuiltSelector[] {
    if (pattern.includes(HOLE) && !byPattern.has(pattern)) {
      const matches = all.filter(({ spellings }) => spellings.some((each) => matchesPattern(pattern, each)));
      byPattern.set(pattern, matches);
    }
    return byPattern.get(pattern) ?? [];
  }
  return {
    matching(pattern) {
      const matches = [...new Set(spellingsOf(pattern).flatMap(spelledAs))];
      const own = isScoped && !mayLeaveScope(pattern) ? matches.filter((each) => each.isScoped) : [];
      return own.length > 0 ? own : matches;
    },
    resembling(pattern) {
      const holders = namesIn(pattern).map((name) => byName.get(name) ?? new Set<BuiltSelector>());
      const [rarest = all, ...others] = holders.sort((a, b) => a.size - b.size);
      return [...rarest].filter((built) => others.every((each) => each.has(built)));
    },
  };
}
