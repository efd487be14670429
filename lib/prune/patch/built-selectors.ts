// The audited stylesheets' selectors, looked up by what a source may emit.
import type { JudgedRule, JudgedStylesheet } from '../../contracts/results/report.ts';
import type { Status } from '../../contracts/results/verdict.ts';
import { HOLE, matchesPattern, namesIn, nestedPatterns } from '../../css/selector-pattern.ts';

export interface BuiltRule {
  judged: JudgedRule;
  selectors: BuiltSelector[];
}

export interface BuiltSelector {
  selector: string;
  /** Its identity, with the rules around it written out. There is one for each selector of those rules. */
  spellings: string[];
  status: Status;
  rule: BuiltRule;
}

export interface BuiltIndex {
  matching(pattern: string): BuiltSelector[];
  /** The selectors with all of the pattern's classes and ids, however a later tool has rewritten the rest. */
  resembling(pattern: string): BuiltSelector[];
}

const MAX_SPELLINGS = 100;

export function builtRulesOf({ rules }: JudgedStylesheet): BuiltRule[] {
  const built: BuiltRule[] = [];
  for (const judged of rules) {
    const outer = judged.parent === undefined ? [] : (built[judged.parent]?.selectors ?? []);
    const parents = outer.flatMap(({ spellings }) => spellings.map((pattern) => ({ pattern })));
    const rule: BuiltRule = { judged, selectors: [] };
    rule.selectors = judged.selectors.map(({ selector, status }) => {
      const spellings: string[] = [];
      for (const { pattern } of nestedPatterns(selector, parents, false)) {
        if (spellings.push(pattern) === MAX_SPELLINGS) break;
      }
      return { selector, spellings, status, rule };
    });
    built.push(rule);
  }
  return built;
}

export function indexBuilt(rules: BuiltRule[]): BuiltIndex {
  const all = rules.flatMap(({ selectors }) => selectors);
  const [byPattern, byName] = [new Map<string, BuiltSelector[]>(), new Map<string, Set<BuiltSelector>>()];
  for (const built of all) {
    for (const spelling of built.spellings) {
      if (!byPattern.get(spelling)?.push(built)) byPattern.set(spelling, [built]);
      for (const name of namesIn(spelling)) byName.set(name, (byName.get(name) ?? new Set<BuiltSelector>()).add(built));
    }
  }
  return {
    matching(pattern) {
      if (pattern.includes(HOLE) && !byPattern.has(pattern)) {
        const matches = all.filter(({ spellings }) => spellings.some((each) => matchesPattern(pattern, each)));
        byPattern.set(pattern, matches);
      }
      return byPattern.get(pattern) ?? [];
    },
    resembling(pattern) {
      const holders = namesIn(pattern).map((name) => byName.get(name) ?? new Set<BuiltSelector>());
      const [rarest = all, ...others] = holders.sort((a, b) => a.size - b.size);
      return [...rarest].filter((built) => others.every((each) => each.has(built)));
    },
  };
}
