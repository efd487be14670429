// The rules that can go, with their places. The HTML report bundles it too.
import type { JudgedRule, JudgedStylesheet } from '../contracts/report.ts';
import { formatPlace, isFromElsewhere, type Place, placeOf, writtenIdentity } from './places.ts';
import { ruleRank, ruleShare, type Share } from './shares.ts';

export const SHARED_LINE = 'That line also makes CSS that is in use, so do not delete it whole.';

export interface DeadRule {
  rule: JudgedRule;
  sheet: JudgedStylesheet;
  place: Place;
  isOnSharedLine: boolean;
}

/**
 * Tells whether a rule's source line also makes a rule that is more alive. A loop or a mixin does, and so does a partial that goes
 * into two stylesheets and is used through only one of them.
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

/** The rules of one share, largest first. A rule that a build puts into several stylesheets is listed once. */
export function deadRules(stylesheets: JudgedStylesheet[], share: Share): DeadRule[] {
  const isOnSharedLine = sharedLineTest(stylesheets);
  const rules = new Map<unknown, DeadRule>();
  for (const sheet of stylesheets) {
    for (const rule of sheet.rules.filter((each) => ruleShare(each) === share)) {
      const place = placeOf(rule, sheet);
      rules.set(writtenIdentity(rule, sheet), { rule, sheet, place, isOnSharedLine: isOnSharedLine(rule, sheet) });
    }
  }
  return [...rules.values()].sort((a, b) => b.rule.bytes - a.rule.bytes);
}

/** Whether dead rules are known only by their place in a stylesheet, which may be a build's output. */
export function lacksSources(stylesheets: JudgedStylesheet[]): boolean {
  return stylesheets.some(
    (sheet) =>
      sheet.url !== null &&
      !isFromElsewhere(sheet) &&
      !sheet.rules.some(({ original }) => original) &&
      sheet.rules.some((rule) => ruleShare(rule) === 'unused'),
  );
}
