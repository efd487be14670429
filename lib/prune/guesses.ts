// `prune --drop guesses`.
import type { StoredRun } from '../contracts/results/stored-run.ts';
import { isGuess } from '../verdicts/shares.ts';
import { countOf } from '../text/figures.ts';

/** What dropping the guesses of this run risks. */
export function guessRiskLines({ report }: StoredRun): string[] {
  const verdicts = report.stylesheets.flatMap(({ rules }) => rules.flatMap(({ selectors }) => selectors));
  const count = verdicts.filter(isGuess).length;
  if (count === 0) return ['No selector rests on a guess, so --drop guesses changes nothing.'];
  return [
    `Risk: ${countOf(count, 'selector')} that only a guess kept ${count === 1 ? 'was' : 'were'} taken for unused.`,
    'No script spells their names, but one may put them together while it runs. Such a',
    'state would lose its style, and verifying sees only the states that steps reach.',
    'Try menus, dialogs and forms before you ship, and keep what you need with --safelist.',
  ];
}
