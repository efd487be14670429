// One URL may answer with another text for each page or visitor. Its versions are most likely made from one file.
import type { JudgedStylesheet } from '../contracts/results/report.ts';
import type { Verdict } from '../contracts/results/verdict.ts';
import { compareLiveliness } from './stronger-finding.ts';
import { contextOf, selectorKey } from '../css/selector-key.ts';

type Rules = JudgedStylesheet['rules'];

function mapVerdicts(rules: Rules, change: (key: string, verdict: Verdict) => Verdict): Rules {
  return rules.map((rule) => {
    const context = contextOf(rule, rules);
    const selectors = rule.selectors.map(({ selector, ...verdict }) => ({
      selector,
      ...change(selectorKey(context, selector), verdict),
    }));
    return { ...rule, selectors };
  });
}

/** Gives a selector, in each version of a stylesheet, the status that it has in the version where it is most alive. */
export function withSharedVerdicts(stylesheets: JudgedStylesheet[]): JudgedStylesheet[] {
  const versionCounts = new Map<string | null, number>();
  for (const { url } of stylesheets) versionCounts.set(url, (versionCounts.get(url) ?? 0) + 1);
  const hasVersions = ({ url }: JudgedStylesheet): boolean => url !== null && versionCounts.get(url) !== 1;

  const liveliest = new Map<string, Verdict>();
  const liveliestOf = ({ url }: JudgedStylesheet, key: string, verdict: Verdict): Verdict => {
    const known = liveliest.get(`${url} ${key}`);
    if (known && compareLiveliness(known, verdict) > 0) return known;
    liveliest.set(`${url} ${key}`, verdict);
    return verdict;
  };
  const shared = (sheet: JudgedStylesheet): JudgedStylesheet =>
    hasVersions(sheet)
      ? { ...sheet, rules: mapVerdicts(sheet.rules, (key, verdict) => liveliestOf(sheet, key, verdict)) }
      : sheet;
  // The first pass carries verdicts to later versions, and the second to earlier ones.
  return stylesheets.map(shared).map(shared);
}
