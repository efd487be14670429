import { expect, test } from 'vitest';
import { renderMarkdown } from '../../lib/report/formats/markdown.ts';
import { renderText } from '../../lib/report/formats/text.ts';
import { RULE_FILTERS, spellRuleCount } from '../../lib/report/model/rule-filters.ts';
import { sourceTotals } from '../../lib/report/model/source-totals.ts';
import { expressionOf, topEvidence } from '../../lib/report/model/top-evidence.ts';
import { SHARES, usageOf } from '../../lib/verdicts/shares.ts';
import { report, rule, sheet } from '../support/reports.ts';

const at = (file: string, line: number) => ({ original: { source: file, file, line, column: 1 } });
const main = sheet(
  'https://a.test/main.css',
  rule({ '.a': 1, '.dead-in-a-live-rule': 'unused', '.quoted-in-a-live-rule': 'name' }, at('src/a.scss', 1)),
  rule({ '.b': 'unused', '.c': 'unused' }, at('src/a.scss', 2)),
  rule({ '.d': 'name', '.e': 'name' }, at('src/b.scss', 1)),
  rule({ '.f': 'name' }, at('src/b.scss', 2)),
  rule({ '.g': 'guess' }),
  rule({ '.h': 'unused' }, { bytes: 40 }),
);
const copy = sheet('https://a.test/copy.css', rule({ '.b': 'unused', '.c': 'unused' }, at('src/a.scss', 2)));
// Comments and keyframes are in a file's size, and in no rule's.
const project = report({ stylesheets: [{ ...main, bytes: 500 }, copy] });
const { stylesheets } = project;

/** What the list of selectors says that a link with this parameter has found. */
function opened(key: keyof typeof RULE_FILTERS, value: string) {
  const rows = stylesheets.flatMap((each) =>
    each.rules.flatMap((own) => own.selectors.map(() => ({ sheet: each, rule: own }))),
  );
  return spellRuleCount(rows.filter((row) => RULE_FILTERS[key](row) === value));
}

test('a figure of rules and the list that it opens agree', () => {
  const usage = usageOf(stylesheets);
  expect(SHARES.map((share) => [usage[share].rules, opened('rule', share)])).toEqual([
    [1, '1 rule'],
    [2, '2 rules'],
    [0, '0 rules'],
    [1, '1 rule'],
    [3, '3 rules (2 without copies)'],
  ]);
  expect(
    topEvidence(stylesheets).map(({ rules, evidence }) => [rules, opened('evidence', expressionOf(evidence))]),
  ).toEqual([
    [2, '2 rules'],
    [1, '1 rule'],
  ]);
  expect(
    sourceTotals(stylesheets).map(({ name, usage: { total } }) => [name, total.rules, opened('file', name)]),
  ).toEqual([
    ['main.css', 2, '2 rules'],
    ['src/a.scss', 2, '3 rules (2 without copies)'],
    ['src/b.scss', 2, '2 rules'],
  ]);
});

test('a share names its whole, and totals that differ say why', () => {
  const [text, markdown] = [renderText(project, { color: false }), renderMarkdown(project)];
  expect(markdown).toContain('3 of 7 rules unused (60 B, 60% of 100 B)');
  expect(text).toContain("60% of the rules' 100 B are unused");
  expect(text).toMatch(/40 B {2}main\.css \(unmapped part\) +1 of 2 rules/);
  for (const each of [text, markdown])
    expect(each).toContain('These add up to 2, not 3: the copies of a rule count once');
});
