// Why something that matches nothing is not unused. docs/verdicts.md explains each reason.
// The HTML report may bundle this file, so it loads no zod.

/** Each reason of a selector, and the status that it gives. */
export const REASONS = {
  'svg-copy': 'possible',
  state: 'possible',
  'other-browser': 'possible',
  transient: 'possible',
  script: 'possible',
  source: 'possible',
  'late-stylesheet': 'possible',
  login: 'possible',
  'other-page': 'possible',
  recorded: 'possible',
  safelist: 'possible',
  unaudited: 'possible',
  invalid: 'unknown',
  'too-complex': 'unknown',
  static: 'unknown',
  'no-pages': 'unknown',
  'not-judged': 'unknown',
} as const;
export type Reason = keyof typeof REASONS;

/** What keeps keyframes, a font or a custom property. Its status is that of whatever names it. */
export const DEFINITION_REASONS = [
  'rule',
  'at-rule',
  'markup',
  'script',
  'source',
  'late-stylesheet',
  'safelist',
  'browser',
  'unaudited',
] as const;
export type DefinitionReason = (typeof DEFINITION_REASONS)[number];
