// Which expressions keep the most CSS alive. The HTML report bundles it too.
import type { Amount, JudgedRule, JudgedStylesheet } from '../../contracts/results/report.ts';
import type { Evidence } from '../../contracts/results/verdict.ts';
import { ruleShare, shareOf } from '../../verdicts/shares.ts';
import { isUnaudited } from '../../verdicts/unaudited.ts';

export interface EvidenceTotal extends Amount {
  evidence: Evidence;
}

/** None if the rule is alive without evidence too, as for a `:hover` state. */
function keeperOf(rule: JudgedRule): Evidence | undefined {
  const share = ruleShare(rule);
  if (share !== 'possible' && share !== 'probablyUnused') return undefined;
  const strongest = rule.selectors.filter((verdict) => shareOf(verdict) === share && !isUnaudited(verdict));
  return strongest.every(({ evidence }) => evidence) ? strongest[0]?.evidence : undefined;
}

/** Adds up the totals that have one key, most bytes first. Each keeps the evidence of its first. */
function summed(parts: EvidenceTotal[], keyOf: (evidence: Evidence) => string): EvidenceTotal[] {
  const totals = new Map<string, EvidenceTotal>();
  for (const part of parts) {
    const key = keyOf(part.evidence);
    const { evidence, rules, bytes } = totals.get(key) ?? { ...part, rules: 0, bytes: 0 };
    totals.set(key, { evidence, rules: rules + part.rules, bytes: bytes + part.bytes });
  }
  return [...totals.values()].sort((a, b) => b.bytes - a.bytes);
}

/**
 * Each expression with the rules that quote it, most bytes first. Other code may keep some of those rules as well. An
 * expression may spell a few names and guess at many, so it has the strength by which it keeps the most.
 */
export function topEvidence(stylesheets: JudgedStylesheet[]): EvidenceTotal[] {
  const kept = stylesheets
    .flatMap(({ rules }) => rules)
    .flatMap((rule) => {
      const evidence = keeperOf(rule);
      return evidence ? { evidence, rules: 1, bytes: rule.bytes } : [];
    });
  const expressionOf = ({ file, line, text }: Evidence): string => [file, line, text].join('\n');
  const byStrength = summed(kept, (evidence) => `${evidence.strength} ${expressionOf(evidence)}`);
  return summed(byStrength, expressionOf);
}
