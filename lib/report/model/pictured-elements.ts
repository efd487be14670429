// The elements on a page's screenshot. Imports types only, so the HTML report bundles it.
import type { Box, PicturedElement } from '../../contracts/results/page-result.ts';

type Nested = Pick<PicturedElement, 'parent'>;

/** The indexes of the elements around one, the nearest first. */
function ancestorsIn(elements: readonly Nested[], index: number): number[] {
  const ancestors = new Set<number>();
  for (let at = elements[index]?.parent; at !== undefined && !ancestors.has(at); at = elements[at]?.parent)
    ancestors.add(at);
  return [...ancestors];
}

/** What `keep` makes of each element. One that it gives nothing for is left out, and its parent takes its children. */
export function keptElements<Given extends Nested>(
  elements: readonly Given[],
  keep: (element: Given, index: number) => PicturedElement | undefined,
): PicturedElement[] {
  const kept = elements.flatMap((element, index) => {
    const made = keep(element, index);
    return made ? [{ made, index }] : [];
  });
  const newIndexes = new Map<number | undefined, number>(kept.map(({ index }, newIndex) => [index, newIndex]));
  return kept.map(({ made, index }) => ({
    ...made,
    parent: newIndexes.get(ancestorsIn(elements, index).find((at) => newIndexes.has(at))),
  }));
}

const areaOf = ([, , width, height]: Box): number => width * height;

/**
 * The element that a click on this point means, and then those around it. A child can be larger than its parent, as a
 * picture in a link is, so size only decides between elements of which neither holds the other.
 */
export function elementsAt(elements: readonly PicturedElement[], pointX: number, pointY: number): PicturedElement[] {
  const hits = [...elements.entries()]
    .filter(([, { box }]) => {
      const [x, y, width, height] = box;
      return pointX >= x && pointX <= x + width && pointY >= y && pointY <= y + height;
    })
    .sort(([a, first], [b, second]) => areaOf(first.box) - areaOf(second.box) || b - a)
    .map(([index]) => index);
  const holders = new Set(hits.flatMap((index) => ancestorsIn(elements, index)));
  const clicked = hits.find((index) => !holders.has(index));
  if (clicked === undefined) return [];
  return [...new Set([clicked, ...ancestorsIn(elements, clicked), ...hits])].flatMap((index) => elements[index] ?? []);
}
