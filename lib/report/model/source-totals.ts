// Totals by the file that rules were written in. The HTML report bundles it too.
import type { JudgedRule, JudgedStylesheet, Usage } from '../../contracts/results/report.ts';
import { isFromElsewhere, type PlacedRule, placeOf, stylesheetName, writtenIdentity } from './places.ts';
import { ruleRank, usageOf } from '../../verdicts/shares.ts';

/** A path up to the name of its package. */
const PACKAGE = /^(.*\/)?(node_modules|bower_components|vendors?|third[_-]party|site-packages)\/(@[^/]+\/)?[^/]+/;

export interface SourceTotal {
  /** A file, or for a dependency its package's folder. */
  name: string;
  isDependency: boolean;
  /** Whether every style rule of it is unused. It may still hold variables, mixins or keyframes. */
  isAllUnused: boolean;
  /** Whether it is a built stylesheet, and has only those of its rules whose source is not known. */
  isRemainder: boolean;
  usage: Usage;
}

/** The package that a rule comes from, if it is not the project's own. */
export function dependencyOf(rule: PlacedRule, sheet: JudgedStylesheet): string | undefined {
  if (isFromElsewhere(sheet) && rule.original?.file === undefined) return stylesheetName(sheet);
  // A library's map leads to no file of the project, so there the stylesheet's own path decides.
  const ofStylesheet = rule.original?.file === undefined ? PACKAGE.exec(stylesheetName(sheet))?.[0] : undefined;
  return ofStylesheet ?? PACKAGE.exec(placeOf(rule, sheet).file)?.[0];
}

/** Whether any rule is known to be written elsewhere than in its stylesheet. */
function hasSources(stylesheets: JudgedStylesheet[]): boolean {
  return stylesheets.some(({ url, builtFrom, rules }) =>
    rules.some(({ original }) => original && (url !== null || builtFrom !== undefined || !original.foundBy)),
  );
}

export function rulesByFile(
  stylesheets: JudgedStylesheet[],
): (Pick<SourceTotal, 'name' | 'isDependency'> & { rules: JudgedRule[] })[] {
  const groups = new Map<string, { isDependency: boolean; rules: Map<unknown, JudgedRule> }>();
  for (const sheet of stylesheets) {
    for (const rule of sheet.rules) {
      const dependency = dependencyOf(rule, sheet);
      const name = dependency ?? placeOf(rule, sheet).file;
      const group = groups.get(name) ?? {
        isDependency: dependency !== undefined,
        rules: new Map<unknown, JudgedRule>(),
      };
      groups.set(name, group);
      // A rule in several stylesheets counts once, as its most used copy.
      const identity = writtenIdentity(rule, sheet);
      const copy = group.rules.get(identity);
      if (!copy || ruleRank(rule) < ruleRank(copy)) group.rules.set(identity, rule);
    }
  }
  return [...groups].map(([name, { isDependency, rules }]) => ({ name, isDependency, rules: [...rules.values()] }));
}

/**
 * The project's own files, then its dependencies. In each, the wholly dead come first, then by unused bytes. There are
 * none without sources, since they would only repeat the totals by stylesheet.
 */
export function sourceTotals(stylesheets: JudgedStylesheet[]): SourceTotal[] {
  if (!hasSources(stylesheets)) return [];
  const built = new Set(stylesheets.filter(({ rules }) => rules.some(({ original }) => original)).map(stylesheetName));
  const totals = rulesByFile(stylesheets).map(({ name, isDependency, rules }) => {
    const usage = usageOf([{ rules }]);
    const isRemainder = built.has(name) && !rules.some(({ original }) => original);
    return { name, isDependency, isAllUnused: usage.unused.rules === rules.length, isRemainder, usage };
  });
  return totals.sort(
    (a, b) =>
      Number(a.isDependency) - Number(b.isDependency) ||
      Number(b.isAllUnused) - Number(a.isAllUnused) ||
      b.usage.unused.bytes - a.usage.unused.bytes ||
      (a.name < b.name ? -1 : 1),
  );
}
