// A figure counts rules, and opens a list of selectors. These make that list hold just the rules that were counted, and
// say how many they are. The HTML report bundles it too.
import type { JudgedRule, JudgedStylesheet } from '../../contracts/results/report.ts';
import { countOf, formatCount } from '../../text/figures.ts';
import { ruleShare } from '../../verdicts/shares.ts';
import { placeOf, writtenIdentity } from './places.ts';
import { dependencyOf } from './source-totals.ts';
import { keepingExpression } from './top-evidence.ts';

interface RuleInSheet {
  rule: JudgedRule;
  sheet: JudgedStylesheet;
}

/** For each parameter of a link to the list, a rule's value. */
export const RULE_FILTERS = {
  rule: ({ rule }) => ruleShare(rule),
  file: ({ rule, sheet }) => dependencyOf(rule, sheet) ?? placeOf(rule, sheet).file,
  evidence: ({ rule }) => keepingExpression(rule),
} satisfies Record<string, (place: RuleInSheet) => string | undefined>;

/** Takes the rule of each selector. Totals by source file count a rule once, however often a build has copied it. */
export function spellRuleCount(places: RuleInSheet[]): string {
  const builtCount = new Set(places.map(({ rule }) => rule)).size;
  const writtenCount = new Set(places.map(({ rule, sheet }) => writtenIdentity(rule, sheet))).size;
  return (
    countOf(builtCount, 'rule') + (writtenCount < builtCount ? ` (${formatCount(writtenCount)} without copies)` : '')
  );
}
