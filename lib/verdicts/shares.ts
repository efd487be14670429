// How much of the CSS is in use. The HTML report bundles it too.
import type { Amount, JudgedClass, Usage } from '../contracts/results/report.ts';
import type { Status, Verdict } from '../contracts/results/verdict.ts';

/** From most to least used. */
export const STATUSES = ['used', 'possible', 'unknown', 'unused'] as const satisfies Status[];

interface HasVerdicts {
  selectors: readonly { status: Status }[];
}

/** Whether only a guess keeps a selector alive, so that it is probably unused. */
export function isGuess({ status, evidence }: Pick<Verdict, 'status' | 'evidence'>): boolean {
  return status === 'possible' && evidence?.strength === 'guess';
}

/** A rule is as alive as its most used selector, so it is `unused` only if they all are. */
export function ruleStatus({ selectors }: HasVerdicts): Status {
  return STATUSES.find((status) => selectors.some((selector) => selector.status === status)) ?? 'unknown';
}

/** The statuses, with what only a guess keeps taken out of `possible`. From most to least alive. */
export const SHARES = ['used', 'possible', 'unknown', 'probablyUnused', 'unused'] as const satisfies (keyof Usage)[];
export type Share = (typeof SHARES)[number];

type Judged = Pick<Verdict, 'status' | 'evidence'>;
interface SizedRule {
  selectors: readonly Judged[];
  bytes: number;
}

export const isDead = (share: Share): boolean => share === 'unused' || share === 'probablyUnused';

export function shareOf(verdict: Judged): Share {
  return isGuess(verdict) ? 'probablyUnused' : verdict.status;
}

export function classShare({ status, probablyUnused }: JudgedClass): Share {
  return probablyUnused && status === 'possible' ? 'probablyUnused' : status;
}

/** A rule is as alive as its most used selector. */
export function ruleShare({ selectors }: Pick<SizedRule, 'selectors'>): Share {
  return SHARES.find((share) => selectors.some((verdict) => shareOf(verdict) === share)) ?? 'unknown';
}

/** Higher is less alive. */
export const ruleRank = (rule: Pick<SizedRule, 'selectors'>): number => SHARES.indexOf(ruleShare(rule));

/** The rules of these stylesheets and their bytes, by share. Bytes outside style rules count nowhere. */
export function usageOf(stylesheets: readonly { rules: readonly SizedRule[] }[]): Usage {
  const none = (): Amount => ({ rules: 0, bytes: 0 });
  const usage = {
    used: none(),
    possible: none(),
    unknown: none(),
    probablyUnused: none(),
    unused: none(),
    total: none(),
  };
  for (const { rules } of stylesheets) {
    for (const rule of rules) {
      for (const amount of [usage[ruleShare(rule)], usage.total]) {
        amount.rules += 1;
        amount.bytes += rule.bytes;
      }
    }
  }
  return usage;
}
