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
    const key = [evidence.file, evidence.line, evidence.strength, evidence.text].join('\n');
    const { rules, bytes } = totals.get(key) ?? { rules: 0, bytes: 0 };
    totals.set(key, { evidence, rules: rules + 1, bytes: bytes + rule.bytes });
  }
  return [...totals.values()].sort((a, b) => b.bytes - a.bytes);
}
