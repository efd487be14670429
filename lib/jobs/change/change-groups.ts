import type { Page } from '../../contracts/results/page-result.ts';
import { differingCount } from './change-lines.ts';

/** The indexes of the changed pages, grouped by what edited rules change on them. The largest group comes first. */
export function changeGroups(pages: Page[]): number[][] {
  const groups = new Map<string, number[]>();
  for (const [index, { change }] of pages.entries()) {
    if (!change || differingCount(change) === 0) continue;
    const set = change.properties.filter(({ selector }) => selector);
    const cameOrWent = change.elements?.filter(({ kind }) => kind !== 'changed') ?? [];
    const key = [
      ...set.map(({ selector, state, name, before, after }) => [selector, state, name, before, after].join('\0')),
      ...cameOrWent.map(({ kind, path }) => `${kind} ${path}`),
    ]
      .sort()
      .join('\n');
    if (!groups.get(key)?.push(index)) groups.set(key, [index]);
  }
  const countOn = (index: number): number => differingCount(pages[index]?.change ?? { elementCount: 0 });
  return [...groups.values()]
    .map((group) => group.sort((a, b) => countOn(b) - countOn(a)))
    .sort((a, b) => b.length - a.length);
}
