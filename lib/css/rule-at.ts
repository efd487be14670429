import type { RulePlace } from '../contracts/results/change.ts';
import type { Rule } from '../contracts/results/stylesheet.ts';

export type Placed = Pick<Rule, 'line' | 'column' | 'original'>;

/** The rule or definition that starts at a place, if that is in this stylesheet. One without a name is inline. */
export function ruleAt(
  { stylesheet, line, column }: RulePlace,
  name: string | undefined,
  { rules, definitions = [] }: { rules: readonly Placed[]; definitions?: readonly Placed[] },
): Placed | undefined {
  if (stylesheet !== (name ?? 'inline')) return undefined;
  const isThere = (item: Placed): boolean => item.line === line && item.column === column;
  return rules.find(isThere) ?? definitions.find(isThere);
}
