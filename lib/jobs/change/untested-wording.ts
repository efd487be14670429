// Why an edit was not tried, and how to reach it. Free of Node, so the HTML report bundles it.
import type { Change, UntestedEdit, UntestedReason } from '../../contracts/results/change.ts';

export const UNTESTED_REASONS: Record<UntestedReason, string> = {
  'no-match': 'no element matches',
  state: 'its state could not be forced',
  condition: 'its at-rule held in no media tried',
  disabled: 'its stylesheet is switched off',
  'not-loaded': 'no page has loaded it, though a script can',
  'other-markup': 'the other side lacks their names or stylesheets',
  'not-computed': 'the styles that are compared do not show it',
  unsupported: 'Chrome does not support it',
  limit: 'a limit came first',
  partly: 'it could also show in a state or medium that cannot be staged',
  unread: 'no element reads its custom property',
};

const LOOK = 'What the compared styles do not show needs a look by eye, or another browser.';

const ADVICE: Record<UntestedReason, string> = {
  'no-match':
    'To reach a rule without an element, audit a page that has one, add a step that makes one, or add a --recording of a test that does.',
  state: 'To reach a state, add a step that brings it about, or a --recording of a test that does.',
  condition: 'To reach an at-rule, add a --viewport at which it holds, or a step that makes it hold.',
  disabled: 'To reach a stylesheet that is switched off, add a step that switches it on.',
  'not-loaded':
    'To reach a stylesheet that is loaded later, add a step that loads it, or a page or --recording that has it.',
  'other-markup':
    'To reach a recorded state whose markup the other build has changed, add a step that brings it about, or a --recording of a test that does.',
  'not-computed': LOOK,
  unsupported: LOOK,
  partly: 'What cannot be staged needs a step that brings it about, or a look by eye.',
  unread: 'To reach a custom property, audit a page with an element that reads it, or add a step that makes one.',
  limit: 'To get past a limit, raise --timeout or try fewer edits at once.',
};

export const adviceFor = (edits: UntestedEdit[]): string[] => [...new Set(edits.map(({ reason }) => ADVICE[reason]))];

/** The edits that were not tried, and that a visitor may get to see. */
export const liveUntested = ({ untested }: Change): UntestedEdit[] => untested.filter(({ isDead }) => !isDead);

/** Such as `@media print { .menu }`. */
export function spellEdit({ selector, atRules }: { selector: string; atRules: string[] }): string {
  return atRules.reduceRight((inner, atRule) => `${atRule} { ${inner} }`, selector);
}

/** Stands for all edits of a stylesheet that no page has loaded. */
export function wholeFileEdit(stylesheet: string, edit: UntestedEdit['edit']): UntestedEdit {
  return { selector: 'the whole file', edit, atRules: [], stylesheet, line: 1, reason: 'not-loaded' };
}
