import { expect } from 'vitest';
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

const side = (css: string, index: number) => css.replace(/«(.*?)\|(.*?)»/gs, (_, ...sides) => sides[index]);

/** In each stylesheet `«old|new»` is the edit. What is expected are its changed values, and then its untested edits. */
export async function expectChanges(cases: Record<string, [body: string, css: string, ...expected: string[]]>) {
  const names = Object.keys(cases);
  const { report, changes } = await swapEach(
    Object.values(cases).map(([body, css]) => ({ body, before: side(css, 0), after: side(css, 1) })),
  );
  const found = changes.map((change, index) => [
    ...(change?.properties.map(spellProperty) ?? [report.pages[index].error?.message]),
    ...report
      .change!.untested.filter(({ stylesheet }) => stylesheet.split('/').at(-1) === `${index}.css`)
      .map(({ selector, reason }) => `${selector} is untested: ${reason}`),
  ]);
  expect(Object.fromEntries(names.map((name, index) => [name, found[index]]))).toEqual(
    Object.fromEntries(names.map((name) => [name, cases[name].slice(2)])),
  );
  expect(report.gaps).toEqual([]);
}
