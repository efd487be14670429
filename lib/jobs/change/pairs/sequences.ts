// Matches the items of two lists by a key, in about linear time.
import { groupBy } from '../../../collections/maps.ts';

export type Match = [before: number, after: number];
/** An item's key on each side. One without a key matches nothing. */
export type Keys = [before: (item: number) => Key, after: (item: number) => Key];
type Key = number | string | undefined;

/** How many items of a rising list are below a limit. */
export function countBelow<Item>(items: Item[], limit: number, rankOf: (item: Item) => number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (rankOf(items[middle] as Item) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The most items that can stay if their ranks must rise. */
export function longestRising<Item>(items: Item[], rankOf: (item: Item) => number): Item[] {
  interface Run {
    item: Item;
    earlier?: Run;
  }
  const runs: Run[] = [];
  for (const item of items) {
    const length = countBelow(runs, rankOf(item), (run) => rankOf(run.item));
    runs[length] = { item, earlier: runs[length - 1] };
  }
  const kept: Item[] = [];
  for (let run = runs.at(-1); run; run = run.earlier) kept.push(run.item);
  return kept.reverse();
}

/**
 * Matches the first item of a key with the first, the second with the second, and so on. With `onlyEven` it leaves out
 * the keys that one side has more often, where that would be a guess.
 */
export function matchInTurn(before: number[], after: number[], keys: Keys, onlyEven = false): Match[] {
  const [old, current] = [
    groupBy(before, (item) => `${keys[0](item) ?? ''}`),
    groupBy(after, (item) => `${keys[1](item) ?? ''}`),
  ];
  return [...old]
    .flatMap(([key, items]) => {
      const others = current.get(key) ?? [];
      if (key === '' || (onlyEven && others.length !== items.length)) return [];
      return items.slice(0, others.length).map((item, turn): Match => [item, others[turn] as number]);
    })
    .sort(([a], [b]) => a - b);
}

/** The matches at the start and the end of both lists. */
export function matchEnds(before: number[], after: number[], keys: Keys): Match[] {
  const shorter = Math.min(before.length, after.length);
  const pairAt = (at: number): Match => [before.at(at) as number, after.at(at) as number];
  const agrees = ([old, current]: Match): boolean => keys[0](old) === keys[1](current);
  const [first, last]: [Match[], Match[]] = [[], []];
  while (first.length < shorter && agrees(pairAt(first.length))) first.push(pairAt(first.length));
  while (first.length + last.length < shorter && agrees(pairAt(-1 - last.length))) last.push(pairAt(-1 - last.length));
  return [...first, ...last.reverse()];
}

/** The stretches that matches leave open, where both sides have something. Items and matches are in rising order. */
export function gapsBetween(before: number[], after: number[], matches: Match[]): [number[], number[]][] {
  let [oldAt, newAt] = [0, 0];
  const gaps: [number[], number[]][] = [];
  for (const [old, current] of [...matches, [Infinity, Infinity] as Match]) {
    const gap: [number[], number[]] = [[], []];
    for (; (before[oldAt] ?? Infinity) < old; oldAt++) gap[0].push(before[oldAt] as number);
    for (; (after[newAt] ?? Infinity) < current; newAt++) gap[1].push(after[newAt] as number);
    if (before[oldAt] === old) oldAt++;
    if (after[newAt] === current) newAt++;
    if (gap[0].length > 0 && gap[1].length > 0) gaps.push(gap);
  }
  return gaps;
}
