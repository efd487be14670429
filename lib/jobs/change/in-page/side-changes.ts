// Blames and groups what a comparison has found, by the same code as a swap. Elements are named by their index.
import { causeFinder, type NamedCause, setCauseRules } from './causes.ts';
import type { ValueChange } from './computed-styles.ts';
import { grouped, type GroupedChanges } from './grouped-changes.ts';
import { sideElements } from './side-tree.ts';

type CauseRules = Parameters<typeof setCauseRules>[0];

export function sideCauses(
  rules: CauseRules,
  values: [index: number, pseudoElement: string, name: string][],
): (NamedCause | null)[] {
  setCauseRules(rules);
  const findCause = causeFinder();
  setCauseRules({ rules: [], settings: [] });
  return values.map(([index, ...value]) => findCause(sideElements()[index] as Element, ...value) ?? null);
}

export function groupSideChanges(changes: (Omit<ValueChange, 'element'> & { index: number })[]): GroupedChanges {
  const placed = changes.map(({ index, ...change }) => ({ ...change, element: sideElements()[index] as Element }));
  return grouped(placed, new Map());
}
