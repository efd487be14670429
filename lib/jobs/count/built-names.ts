// Finds the classes of CSS modules that the `-s` selectors stand for.
import type { Matches } from '../../contracts/results/page-result.ts';
import { builtNamesFor } from '../../css/written-names.ts';

/** Adds those of the classes that the selector stands for. */
export function addBuiltNames<Found extends Pick<Matches, 'selector' | 'builtNames'>>(
  found: Found,
  classNames: string[],
): Found & Pick<Matches, 'builtNames'> {
  const builtNames = builtNamesFor(found.selector, [...(found.builtNames ?? []), ...classNames]);
  return builtNames.length > 0 ? { ...found, builtNames } : found;
}

export const builtNamesIn = (matches: Matches[]): string[] => matches.flatMap(({ builtNames = [] }) => builtNames);
