import { expect, test } from 'vitest';
import { gateSchema, parseGate } from '../../lib/contracts/request/gate.ts';
import { checkGatesApply } from '../../lib/report/gates/fit.ts';
import { judgeGate } from '../../lib/report/gates/gates.ts';
import { asked, page, report, rule, sheet } from '../support/reports.ts';

const styled = (...rules) => report({ stylesheets: [sheet('https://a.test/a.css', ...rules)] });
const whole = styled(rule({ a: 1, '.x': 'unused' }, { bytes: 60_000 }), rule({ '.y': 'unused' }, { bytes: 20_000 }));
const clean = styled(rule({ a: 1, 'b:hover': 'possible', '!': 'unknown' }));
const counted = report({ selectors: [asked('.old', 3), asked('.hover', 'possible')] });
const judge = (text, judged, baseline?) => judgeGate(parseGate(text)!, judged, baseline);

test.each([
  ['unused', whole, 'failed'],
  ['unused', clean, 'passed'],
  ['unused', counted, 'passed'],
  ['unused-bytes>20kb', whole, 'passed'],
  ['unused-bytes > 19.999 KB', whole, 'failed'],
  ['unused-bytes>19.6kib', whole, 'passed'],
  ['unused-rules>1', whole, 'passed'],
  ['unused-rules>0', whole, 'failed'],
  ['unused-percent>25%', whole, 'passed'],
  ['unused-percent>24.9', whole, 'failed'],
  ['matches>3', counted, 'passed'],
  ['matches>2', counted, 'failed'],
  ['unused', { ...clean, complete: false }, 'undecided'],
  ['match', report({ pages: [page('https://a.test/', { status: 'skipped' })] }), 'undecided'],
])('%s, case %#', (text, judged, result) => {
  expect(judge(text, judged).result).toBe(result);
});

test('a stylesheet gate that judged none of the site does not pass', () => {
  const missing = (url) => [
    page('https://a.test/', {
      warnings: [{ code: 'resource-missing', message: `The stylesheet ${url} did not load.` }],
    }),
  ];
  const inline = [sheet(null, rule({ a: 1 }))];
  const findings = [
    report(),
    styled(),
    styled(rule({ '!': 'unknown' })),
    report({ stylesheets: inline, pages: missing('https://a.test/app.css') }),
    report({ stylesheets: inline, pages: missing('https://fonts.test/a.css') }),
    report({ stylesheets: clean.stylesheets, pages: missing('https://a.test/old.css') }),
  ].map((judged) => ['unused', 'unused-bytes>1', 'new-unused'].map((text) => judge(text, judged, whole)));
  expect(findings.map((outcomes) => [...new Set(outcomes.map(({ result }) => result))].join())).toEqual([
    ...Array(4).fill('undecided'),
    'passed',
    'passed',
  ]);
  expect([findings[0][0].finding, findings[3][0].finding]).toEqual([
    'no stylesheet was judged',
    "none of the site's stylesheet files loaded",
  ]);
});

test('a failed check names its selectors', () => {
  expect(judge('match', counted).offenders).toEqual(['.old (3 on 1 page)']);
  expect(judge('no-match', counted).offenders).toEqual(['.hover']);
  expect(judge('new-unused', whole, styled(rule({ '.x': 1, '.y': 'unused' }))).offenders).toEqual(['.x (a.css:1)']);
  expect(judge('new-unused', whole, whole).result).toBe('passed');
});

test.each(['', 'dead', 'unused>1', 'unused-rules>1kb', 'unused-bytes>1gb', 'unused-bytes<1', 'matches>-1'])(
  '%j is no rule',
  (text) => {
    expect(gateSchema.safeParse(text).error?.issues[0].message).toContain('unknown rule');
  },
);

test('a budget that the shell cut short is told to use quotes', () => {
  expect(gateSchema.safeParse('unused-bytes').error?.issues[0].message).toContain('in quotes');
});

test.each([
  ['match', 'judge', undefined, 'Name them with -s'],
  ['unused-bytes>1', 'count', undefined, 'Leave out -s'],
  ['new-unused', 'judge', undefined, 'add --baseline'],
  ['unused', 'judge', whole, 'does nothing'],
  ['new-unused', 'judge', { ...whole, complete: false }, 'baseline is incomplete'],
  ['change', 'count', undefined, 'add --swap FILE'],
  ['match', 'change', undefined, 'is not about a swap'],
  ['new-unused', 'judge', counted, 'audited with -s'],
])('refuses %s where it cannot work, case %#', (text, job, baseline, message) => {
  expect(() => checkGatesApply([parseGate(text)!], job, baseline)).toThrow(message);
});
