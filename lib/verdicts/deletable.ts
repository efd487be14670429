// What `prune` may delete. Whether it can be cut without harm to the rest of a stylesheet is for lib/prune to say.
import type { JudgedDefinition, JudgedStylesheet, Report } from '../contracts/results/report.ts';
import type { Status } from '../contracts/results/verdict.ts';
import { withoutGrounds } from './revise.ts';
import { isGuess } from './shares.ts';
import { isPartial } from './unaudited.ts';

export const isDeletable = (status: Status): boolean => status === 'unused';

/** For `--drop guesses`. In a part of a site, what loses its guess may still be used on another page. */
export const withGuessesUnused = (report: Report): Report =>
  isPartial(report) ? report : withoutGrounds(report, isGuess);

/** For `--drop definitions`. */
export function deletableDefinitions(definitions: JudgedDefinition[]): JudgedDefinition[] {
  return definitions.filter(({ status }) => isDeletable(status));
}

/**
 * By rule and selector. One text under several URLs is most likely one file, so a selector is unused only if it is in
 * every copy.
 */
export function statusesAcrossCopies(copies: JudgedStylesheet[]): Status[][] {
  return (copies[0]?.rules ?? []).map(({ selectors }, ruleIndex) =>
    selectors.map((_, index) => {
      const statuses = copies.map(({ rules }) => rules[ruleIndex]?.selectors[index]?.status ?? 'unknown');
      return statuses.includes('unknown') ? 'unknown' : (statuses.find((status) => !isDeletable(status)) ?? 'unused');
    }),
  );
}
