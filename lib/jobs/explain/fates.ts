// What the counts of a declaration come to.
import type { ExplainedDeclaration } from '../../contracts/results/explanation.ts';
import type { Fate } from '../../contracts/results/fate.ts';

/** One element on which a state was not tried is enough to keep a declaration from being called idle. */
export function fateOf(declaration: ExplainedDeclaration): Fate {
  const { winCount, overriddenCount, noEffectCount, untriedCount, isFallback } = declaration;
  if (winCount > 0) return overriddenCount + noEffectCount + untriedCount > 0 ? 'sometimes-wins' : 'always-wins';
  if (isFallback) return 'fallback';
  if (untriedCount > 0) return 'untried';
  return noEffectCount > 0 ? 'no-effect' : 'never-wins';
}

/** The matches that it applies to. */
export function elementCountOf({
  winCount,
  overriddenCount,
  noEffectCount,
  untriedCount,
}: ExplainedDeclaration): number {
  return winCount + overriddenCount + noEffectCount + untriedCount;
}
