import { judge, linked } from './judged.ts';
import type { Route } from './site.ts';

export interface SwapCase {
  body: string;
  before: string;
  after: string;
}

/** Tries each case on a page and a stylesheet of its own, all in one run. */
export async function swapEach(cases: SwapCase[], routes: Record<string, Route> = {}, request = {}) {
  const own = cases.flatMap(({ body, before }, index) => [
    [`/${index}`, linked(body, `/${index}.css`)],
    [`/${index}.css`, before],
  ]);
  const swaps = cases.map(({ after }, index) => ({ stylesheet: `${index}.css`, text: after }));
  const paths = cases.map((_, index) => `/${index}`);
  const judged = await judge({ ...Object.fromEntries(own), ...routes }, { paths, swaps, ...request });
  return { ...judged, changes: judged.report.pages.map(({ change }) => change!) };
}

/** Such as `.btn color: red → blue ×2 (hover)`. */
export const spellProperty = ({ selector = 'follows', name, before, after, elementCount, state }: any) =>
  `${selector} ${name}: ${before} → ${after} ×${elementCount}${state ? ` (${state})` : ''}`;
