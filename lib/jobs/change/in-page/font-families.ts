import { PSEUDO_ELEMENTS } from '../../../page/cascades/in-page/pseudo-elements.ts';
import { pathOf } from '../../../browser/in-page/dom/element-paths.ts';
import { selectEverywhere } from '../../../browser/in-page/dom/trees.ts';

/** Each computed `font-family`, with a short path to the first element that has it. */
export function fontFamilies(): [families: string, element: string][] {
  const found = new Map<string, string>();
  for (const element of selectEverywhere('*')) {
    for (const pseudoElement of PSEUDO_ELEMENTS) {
      const { content, fontFamily } = getComputedStyle(element, pseudoElement);
      if (pseudoElement && content === 'none') continue;
      if (!found.has(fontFamily)) found.set(fontFamily, pathOf(element) + pseudoElement);
    }
  }
  return [...found];
}
