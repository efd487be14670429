// Which expressions keep the most CSS alive. The HTML report bundles it too.
import type { Amount, JudgedRule, JudgedStylesheet } from '../../contracts/results/report.ts';
import type { Evidence } from '../../contracts/results/verdict.ts';
import { ruleShare, shareOf } from '../../verdicts/shares.ts';
import { isUnaudited } from '../../verdicts/unaudited.ts';
import { evidenceWording, type Kept } from './evidence-wording.ts';

export type EvidenceTotal = Amount & Kept;

/** None if the rule is alive without evidence too, as for a `:hover` state. */
function keeperOf(rule: JudgedRule): Kept | undefined {
  const share = ruleShare(rule);
  if (share !== 'possible' && share !== 'probablyUnused') return undefined;
  const strongest = rule.selectors.filter((verdict) => shareOf(verdict) === share && !isUnaudited(verdict));
  const [first] = strongest;
  if (!first?.evidence || !strongest.every(({ evidence }) => evidence)) return undefined;
  return { selector: first.selector, evidence: first.evidence };
}

/** A minified line has many expressions, which only their quotes tell apart. */
export const expressionOf = ({ file, line, text }: Evidence): string => `${file}:${line} ${text}`;

/** The expression under which `topEvidence` counts a rule. */
export function keepingExpression(rule: JudgedRule): string | undefined {
  const keeper = keeperOf(rule);
  return keeper && expressionOf(keeper.evidence);
}

/** Adds up the totals that have one key, most bytes first. Each keeps the evidence of its first. */
function summed(parts: EvidenceTotal[], keyOf: (kept: Kept) => string): EvidenceTotal[] {
  const totals = new Map<string, EvidenceTotal>();
  for (const part of parts) {
    const key = keyOf(part);
    const first = totals.get(key) ?? { ...part, rules: 0, bytes: 0 };
    totals.set(key, { ...first, rules: first.rules + part.rules, bytes: first.bytes + part.bytes });
  }
  return [...totals.values()].sort((a, b) => b.bytes - a.bytes);
}

/**
 * Each expression with the rules that quote it, most bytes first. Other code may keep some of those rules as well. An
 * expression may spell a few names and guess at many, so it stands with the claim by which it keeps the most.
 */
export function topEvidence(stylesheets: JudgedStylesheet[]): EvidenceTotal[] {
  const kept = stylesheets
    .flatMap(({ rules }) => rules)
    .flatMap((rule) => {
      const keeper = keeperOf(rule);
      return keeper ? { ...keeper, rules: 1, bytes: rule.bytes } : [];
    });
  const byClaim = summed(kept, (each) => `${evidenceWording(each).claim} ${expressionOf(each.evidence)}`);
  return summed(byClaim, ({ evidence }) => expressionOf(evidence));
}
