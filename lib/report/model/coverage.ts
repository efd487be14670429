// A recording's CSS coverage: what its states have reached, and what could match and has not.
import type { JudgedRule, JudgedStylesheet } from '../../contracts/results/report.ts';
import type { Coverage, FileCoverage, ReachedAmount } from '../../contracts/results/run-recording.ts';
import type { Verdict } from '../../contracts/results/verdict.ts';
import { ruleShare, shareOf } from '../../verdicts/shares.ts';
import { rulesByFile } from './source-totals.ts';

const isUsed = ({ status }: Verdict): boolean => status === 'used';
const isAdded = (verdict: Verdict): boolean => isUsed(verdict) && verdict.reachedIn !== undefined;

export const isAddedRule = ({ selectors }: JudgedRule): boolean =>
  selectors.some(isAdded) && selectors.filter(isUsed).every(isAdded);
export const isUnreached = (verdict: Verdict): boolean => shareOf(verdict) === 'possible';
const isUnreachedRule = (rule: JudgedRule): boolean => ruleShare(rule) === 'possible';

function coverageOfRules(rules: JudgedRule[]): Coverage {
  const amountOf = (
    isSelector: (verdict: Verdict) => boolean,
    isRule: (rule: JudgedRule) => boolean,
  ): ReachedAmount => {
    const counted = rules.filter(isRule);
    return {
      selectors: rules.reduce((sum, { selectors }) => sum + selectors.filter(isSelector).length, 0),
      rules: counted.length,
      bytes: counted.reduce((sum, { bytes }) => sum + bytes, 0),
    };
  };
  return {
    used: amountOf(isUsed, (rule) => ruleShare(rule) === 'used'),
    added: amountOf(isAdded, isAddedRule),
    unreached: amountOf(isUnreached, isUnreachedRule),
  };
}

export function coverageOf(stylesheets: JudgedStylesheet[]): Coverage & { files: FileCoverage[] } {
  const groups = rulesByFile(stylesheets);
  const files = groups
    .map(({ name, isDependency, rules }) => ({ file: name, isDependency, ...coverageOfRules(rules) }))
    .sort(
      (a, b) =>
        Number(a.isDependency) - Number(b.isDependency) ||
        b.unreached.bytes - a.unreached.bytes ||
        (a.file < b.file ? -1 : 1),
    );
  return { ...coverageOfRules(groups.flatMap(({ rules }) => rules)), files };
}
