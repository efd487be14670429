import { read, selectEverywhere } from '../../../browser/in-page/dom/trees.ts';
import { mark } from '../../../browser/in-page/pictures/marks.ts';

/** Marks the visible elements that have a class, and gives the classes of each. */
function markClassed(maxCount: number): string[][] {
  const { elements } = mark([selectEverywhere('[class]')], maxCount);
  return elements.map((element) => [...read(Element, element, 'classList')]);
}

export const JUDGE_CALLS = { markClassed };

type Calls = typeof JUDGE_CALLS;

declare module '../../../browser/in-page/probe.ts' {
  interface Probe extends Calls {}
}
