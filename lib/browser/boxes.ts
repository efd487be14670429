import type { Box } from '../contracts/results/page-result.ts';

/** The part that two boxes share. A box without width or height is kept if it lies within the other. */
export function intersect(first: Box | undefined, second: Box | undefined): Box | undefined {
  if (!first || !second) return undefined;
  const [left, top] = [Math.max(first[0], second[0]), Math.max(first[1], second[1])];
  const width = Math.min(first[0] + first[2], second[0] + second[2]) - left;
  const height = Math.min(first[1] + first[3], second[1] + second[3]) - top;
  const isEmpty = width < 0 || height < 0 || (width === 0 && first[2] > 0) || (height === 0 && first[3] > 0);
  return isEmpty ? undefined : [left, top, width, height];
}

/** The box as measured from the corner of another. */
export function relativeTo([left, top, width, height]: Box, origin: Box): Box {
  return [left - origin[0], top - origin[1], width, height];
}

/** In whole pixels, and without `-0`. */
export function rounded(box: Box): Box {
  return box.map((pixels) => Math.round(pixels) || 0) as Box;
}
