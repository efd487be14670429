// `prune --drop guesses`.
import type { JudgedRule } from '../contracts/results/report.ts';
import type { StoredRun } from '../contracts/results/stored-run.ts';
import { isGuess } from '../verdicts/shares.ts';
import { countOf } from '../text/figures.ts';

const UNUSED = { status: 'unused', reason: null, evidence: undefined } as const;

function withoutGuesses(rule: JudgedRule): JudgedRule {
  const selectors = rule.selectors.map((verdict) => (isGuess(verdict) ? { ...verdict, ...UNUSED } : verdict));
  return { ...rule, selectors };
}

/** The run as it would be if every selector and definition that only a guess keeps were unused. */
export function withGuessesUnused(run: StoredRun): StoredRun {
  const stylesheets = run.report.stylesheets.map((sheet) => ({ ...sheet, rules: sheet.rules.map(withoutGuesses) }));
  const definitions = run.report.definitions?.map((each) => (isGuess(each) ? { ...each, ...UNUSED } : each));
  return { ...run, report: { ...run.report, stylesheets, definitions } };
}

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
