import { expect } from 'vitest';
import { judge, linked } from './judged.ts';
import type { Route } from './site.ts';

/** Such as `.a color: red = 1 wins (hover), 2 lose to .b`. */
export function spellDeclaration(each: any) {
  const outcomes = [
    each.winCount && `${each.winCount} wins${each.winsOnlyIn ? ` (${each.winsOnlyIn})` : ''}`,
    each.overriddenCount &&
      `${each.overriddenCount} loses to ${each.overriddenBy.map(({ selector }) => selector).join(' and ')}`,
    ...each.noEffect.map(({ reason, count }) => `${count} ${reason}`),
    each.untriedCount && `${each.untriedCount} untried`,
  ];
  return `${each.selector} ${each.property}: ${each.value} = ${outcomes.filter(Boolean).join(', ')}`;
}

/** Explains case N's class `xN` on one page, whose stylesheet has the CSS of all. In a case, that class is `X`. */
export async function explainTogether(
  cases: [body: string, css: string][],
  routes: Record<string, Route> = {},
  request = {},
) {
  const joined = (at: number) => cases.map((each, index) => each[at].replace(/\bX/g, `x${index}`)).join('\n');
  const selectors = cases.map((_, index) => `.x${index}`);
  const { report } = await judge(
    { '/': linked(joined(0)), '/s.css': joined(1), ...routes },
    { selectors, explain: true, ...request },
  );
  expect([report.pages[0].error, report.gaps]).toEqual([undefined, []]);
  return report.selectors!.map(({ declarations }) => declarations!);
}

/** What is expected are all declarations that apply to `.X`, in any order. */
export async function expectExplained(
  cases: Record<string, [body: string, css: string, ...expected: string[]]>,
  routes: Record<string, Route> = {},
  request = {},
) {
  const names = Object.keys(cases);
  const found = await explainTogether(
    Object.values(cases).map(([body, css]) => [body, css]),
    routes,
    request,
  );
  const spelled = (index: number) => found[index].map((each) => spellDeclaration(each).replaceAll(`x${index}`, 'X'));
  expect(Object.fromEntries(names.map((name, index) => [name, spelled(index).sort()]))).toEqual(
    Object.fromEntries(names.map((name) => [name, cases[name].slice(2).sort()])),
  );
}
