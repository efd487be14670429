// Which expressions keep the most CSS alive. The HTML report bundles it too.
import type { Amount, JudgedRule, JudgedStylesheet } from '../contracts/report.ts';
import type { Evidence } from '../contracts/verdict.ts';
import { ruleShare, shareOf } from './shares.ts';

export const IGNORE_CAVEAT = 'In a minified file, one line may be all of the code.';

export interface EvidenceTotal extends Amount {
  evidence: Evidence;
}

/** None if the rule is alive without evidence too, as for a `:hover` state. */
function keeperOf(rule: JudgedRule): Evidence | undefined {
  const share = ruleShare(rule);
  if (share !== 'possible' && share !== 'probablyUnused') return undefined;
  const strongest = rule.selectors.filter((verdict) => shareOf(verdict) === share);
  return strongest.every(({ evidence }) => evidence) ? strongest[0]?.evidence : undefined;
}

/** Each expression with the rules that quote it, most bytes first. Other code may keep some of those rules as well. */
export function topEvidence(stylesheets: JudgedStylesheet[]): EvidenceTotal[] {
  const totals = new Map<string, EvidenceTotal>();
  for (const rule of stylesheets.flatMap(({ rules }) => rules)) {
    const evidence = keeperOf(rule);
    if (!evidence) continue;
    const key = [evidence.file, evidence.line, evidence.text].join('\n');
    const total = totals.get(key) ?? { evidence, rules: 0, bytes: 0 };
    // One expression may fit some names by a pattern, and others by a guess.
    const isStronger = total.evidence.strength === 'guess' || evidence.strength === 'name';
    totals.set(key, {
      evidence: isStronger ? evidence : total.evidence,
      rules: total.rules + 1,
      bytes: total.bytes + rule.bytes,
    });
  }
  return [...totals.values()].sort((a, b) => b.bytes - a.bytes);
}
