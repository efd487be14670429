// One URL may answer with another text for each page or visitor. Its versions are most likely made from one file.
import type { Verdict } from '../contracts/results/verdict.ts';
import type { Pass } from './pass.ts';
import { compareLiveliness } from './stronger-finding.ts';

/** Gives a selector, in each version of a stylesheet, the status that it has in the version where it is most alive. */
export const stylesheetVersions: Pass = (_, selectors) => {
  const keys = new Map(selectors.map((selector) => [selector, selector.keyAcrossVersions?.()]));
  const liveliest = new Map<string | undefined, Verdict>();
  for (const [{ verdict }, key] of keys) {
    if (key !== undefined && compareLiveliness(verdict, liveliest.get(key) ?? verdict) >= 0)
      liveliest.set(key, verdict);
  }
  return (selector) => {
    const best = liveliest.get(keys.get(selector));
    return best && compareLiveliness(best, selector.verdict) > 0 ? best : selector.verdict;
  };
};
