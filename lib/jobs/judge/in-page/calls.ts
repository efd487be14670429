import { ancestorsOf } from '../../../browser/in-page/dom/geometry.ts';
import { read, selectEverywhere } from '../../../browser/in-page/dom/trees.ts';
import { mark } from '../../../browser/in-page/pictures/marks.ts';
import type { PicturedElement } from '../../../contracts/results/page-result.ts';

/** Marks the visible elements that have a class, and describes each. */
function markClassed(maxCount: number): Omit<PicturedElement, 'box'>[] {
  const { elements } = mark([selectEverywhere('[class]')], maxCount);
  const indexes = new Map<Element | undefined, number>(elements.map((element, index) => [element, index]));
  return elements.map((element) => ({
    tag: read(Element, element, 'localName'),
    classes: [...read(Element, element, 'classList')],
    parent: indexes.get(ancestorsOf(element).find((ancestor) => indexes.has(ancestor))),
  }));
}

export const JUDGE_CALLS = { markClassed };

type Calls = typeof JUDGE_CALLS;

declare module '../../../browser/in-page/probe.ts' {
  interface Probe extends Calls {}
}
