// What a page shows of the watched rules as it stands, where no second version is in it.
import { selectEverywhere } from '../../../browser/in-page/dom/trees.ts';
import { pseudoElementsOf } from '../../../page/cascades/in-page/pseudo-elements.ts';
import type { FrameComparison } from './style-differences.ts';
import { holds, inForceOn, matchingRules } from './watched-rules.ts';

function animationNames(): Set<string> {
  const lists = selectEverywhere('*').flatMap((element) =>
    pseudoElementsOf(element, []).map((pseudoElement) => getComputedStyle(element, pseudoElement).animationName),
  );
  return new Set(lists.flatMap((list) => list.replaceAll('"', '').split(', ')));
}

/** `played` has the indexes of those `keyframes` that some element has, and whose at-rules hold. */
export function rulesInForce(
  keyframes: { name: string; atRules: string[] }[],
): Pick<FrameComparison, 'matched' | 'inForce'> & { played: number[] } {
  const matching = matchingRules();
  const used = keyframes.length > 0 ? animationNames() : undefined;
  return {
    matched: matching.map(([rule]) => rule.index),
    inForce: matching.flatMap(([rule, styled]) => (inForceOn(rule, styled).length > 0 ? [rule.index] : [])),
    played: keyframes.flatMap(({ name, atRules }, index) => (used?.has(name) && atRules.every(holds) ? index : [])),
  };
}
