// The rules that can go, with their places. The HTML report bundles it too.
import type { JudgedRule, JudgedStylesheet } from '../../contracts/results/report.ts';
import { formatPlace, type Place, placeOf, writtenIdentity } from './places.ts';
import { ruleRank, ruleShare, type Share } from '../../verdicts/shares.ts';
import { dependencyOf } from './source-totals.ts';

export const SHARED_LINE = 'Its source line also makes CSS that is in use, so do not delete it whole.';

export interface DeadRule {
  rule: JudgedRule;
  /** Its stylesheet's index in the report, and its own in that. */
  sheetIndex: number;
  ruleIndex: number;
  place: Place;
  isOnSharedLine: boolean;
  isDependency: boolean;
}

/**
 * Tells whether a rule's source line also makes a rule that is more alive. A loop or a mixin does, and so does a partial
 * that goes into two stylesheets and is used through only one of them.
 */
export function sharedLineTest(
  stylesheets: JudgedStylesheet[],
): (rule: JudgedRule, sheet: JudgedStylesheet) => boolean {
  const bestRanks = new Map<string, number>();
  for (const sheet of stylesheets) {
    for (const rule of sheet.rules) {
      if (!rule.original) continue;
      const line = formatPlace(placeOf(rule, sheet));
      bestRanks.set(line, Math.min(ruleRank(rule), bestRanks.get(line) ?? Infinity));
    }
  }
  return (rule, sheet) =>
    rule.original !== undefined && (bestRanks.get(formatPlace(placeOf(rule, sheet))) ?? Infinity) < ruleRank(rule);
}

/**
 * The rules of one share: the project's own and then its dependencies', each with the largest first. A rule that a build
 * puts into several stylesheets is listed once.
 */
export function deadRules(stylesheets: JudgedStylesheet[], share: Share): DeadRule[] {
  const isOnSharedLine = sharedLineTest(stylesheets);
  const rules = new Map<unknown, DeadRule>();
  for (const [sheetIndex, sheet] of stylesheets.entries()) {
    for (const [ruleIndex, rule] of sheet.rules.entries()) {
      if (ruleShare(rule) !== share) continue;
      const [place, isDependency] = [placeOf(rule, sheet), dependencyOf(rule, sheet) !== undefined];
      rules.set(writtenIdentity(rule, sheet), {
        rule,
        sheetIndex,
        ruleIndex,
        place,
        isOnSharedLine: isOnSharedLine(rule, sheet),
        isDependency,
      });
    }
  }
  return [...rules.values()].sort(
    (a, b) => Number(a.isDependency) - Number(b.isDependency) || b.rule.bytes - a.rule.bytes,
  );
}
