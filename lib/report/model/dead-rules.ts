// The rules that can go, with their places. The HTML report bundles it too.
import type { JudgedRule, JudgedStylesheet } from '../../contracts/results/report.ts';
import { countOf } from '../../text/figures.ts';
import { formatPlace, type Place, placeOf, stylesheetName, writtenIdentity } from './places.ts';
import { ruleRank, ruleShare, type Share } from '../../verdicts/shares.ts';
import { dependencyOf } from './source-totals.ts';

export const SHARED_LINE = 'Its source line also makes CSS that is in use, so do not delete it whole.';

export interface DeadRule<Sheet = JudgedStylesheet> {
  rule: JudgedRule;
  sheet: Sheet;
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
export function deadRules<Sheet extends JudgedStylesheet>(stylesheets: Sheet[], share: Share): DeadRule<Sheet>[] {
  const isOnSharedLine = sharedLineTest(stylesheets);
  const rules = new Map<unknown, DeadRule<Sheet>>();
  for (const sheet of stylesheets) {
    for (const rule of sheet.rules.filter((each) => ruleShare(each) === share)) {
      const [place, isDependency] = [placeOf(rule, sheet), dependencyOf(rule, sheet) !== undefined];
      rules.set(writtenIdentity(rule, sheet), {
        rule,
        sheet,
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

/**
 * How to get source places, if the project has dead rules that are known only by their place in a stylesheet, which may
 * be a build's output. `quote` makes a file's name safe for the format.
 */
export function mapAdvice(stylesheets: JudgedStylesheet[], quote: (name: string) => string): string[] {
  const [first, ...others] = stylesheets.filter((sheet) => {
    const isOwnAndLost = (rule: JudgedRule): boolean =>
      !rule.original && ruleShare(rule) === 'unused' && dependencyOf(rule, sheet) === undefined;
    // A development server names a stylesheet's first file, but not those that it imports.
    if (sheet.builtFrom !== undefined) return sheet.file === undefined && sheet.rules.some(isOwnAndLost);
    return sheet.url !== null && !sheet.rules.some(({ original }) => original) && sheet.rules.some(isOwnAndLost);
  });
  if (!first) return [];
  const more = others.length > 0 ? ` and ${countOf(others.length, 'other')}` : '';
  return [
    `Rules of ${quote(stylesheetName(first))}${more} have no known source. If they are`,
    'built, serve a source map (as from sass --source-map), or pass --source DIR.',
  ];
}
