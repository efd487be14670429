// Measures how costly a selector is to match.
// Nested rules share their parent's selector list, so results are cached by list.
import type { Selector } from './selector.ts';

const sizes = new WeakMap<Selector[], number>();

/** The number of parts, with each `&` written out. */
export function sizeOf(selector: Selector): number {
  let size = 0;
  for (const { parts } of selector) {
    for (const { selectors } of parts) {
      if (selectors && !sizes.has(selectors)) {
        sizes.set(
          selectors,
          selectors.reduce((sum, inner) => sum + sizeOf(inner), 0),
        );
      }
      size += 1 + ((selectors && sizes.get(selectors)) ?? 0);
    }
  }
  return size;
}

const searchDepths = new WeakMap<Selector[], number>();

/**
 * How deeply searches through ancestors or siblings are nested.
 * `a > b` has depth 0, `a b c` has depth 1, and `:is(a b) c` has depth 2.
 */
export function searchDepthOf(selector: Selector): number {
  let depth = 0;
  for (const { parts } of selector) {
    for (const { selectors } of parts) {
      if (!selectors) continue;
      if (!searchDepths.has(selectors))
        searchDepths.set(
          selectors,
          selectors.reduce((max, inner) => Math.max(max, searchDepthOf(inner)), 0),
        );
      depth = Math.max(depth, searchDepths.get(selectors) ?? 0);
    }
  }
  return depth + Number(selector.some(({ combinator }) => combinator === ' ' || combinator === '~'));
}
