// What a page shows of the watched rules as it stands, where no second version is in it.
import { selectEverywhere } from '../../../browser/in-page/dom/trees.ts';
import { pseudoElementsOf } from './pseudo-elements.ts';
import type { FrameComparison } from './style-differences.ts';
import { inForceOn, matchingRules } from './watched-rules.ts';

function animationNames(): Set<string> {
  const lists = selectEverywhere('*').flatMap((element) =>
    pseudoElementsOf(element, []).map((pseudoElement) => getComputedStyle(element, pseudoElement).animationName),
  );
  return new Set(lists.flatMap((list) => list.replaceAll('"', '').split(', ')));
}

/** `keyframes` are the names of the `@keyframes` to look for. */
export function rulesInForce(keyframes: string[]): Pick<FrameComparison, 'matched' | 'inForce' | 'played'> {
  const matching = matchingRules();
  const used = keyframes.length > 0 ? animationNames() : undefined;
  return {
    matched: matching.map(([rule]) => rule.index),
    inForce: matching.flatMap(([rule, styled]) => (inForceOn(rule, styled).length > 0 ? [rule.index] : [])),
    played: keyframes.filter((name) => used?.has(name)),
  };
}
