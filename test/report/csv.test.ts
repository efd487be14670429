import { expect, test } from 'vitest';
import { renderCsv } from '../../lib/report/formats/csv.ts';
import { asked, report, rule, sheet } from '../support/reports.ts';

const rows = (fields) => renderCsv(report(fields)).split('\r\n');

test('has a row for each selector of each rule', () => {
  const first = rule({ '.a': 3, '[x="1,2"]': 'unused' }, { line: 4, column: 2, atRules: ['@media print'] });
  expect(
    rows({ stylesheets: [sheet('https://a.test/a.css', first), sheet(null, rule({ 'b:hover': 'possible' }))] }),
  ).toEqual([
    'selector,status,reason,count,pageCount,impact,stylesheet,line,column,atRules,ruleBytes,evidence,strength,share,sourceFile,sourceLine,missing,supplies,evidenceColumn,evidenceSource',
    ".a,used,,3,1,,https://a.test/a.css,4,2,'@media print,10,,,used,,,,,,",
    `"[x=""1,2""]",unused,,0,0,,https://a.test/a.css,4,2,'@media print,10,,,unused,,,,,,`,
    'b:hover,possible,state,0,0,,inline in https://a.test/,1,1,,10,,,possible,,,,,,',
    '',
  ]);
});

test('gives an asked selector its impact and evidence', () => {
  const evidence = {
    file: 'app.js',
    line: 7,
    text: 'add("on")',
    strength: 'name',
    column: 5,
    original: { source: 'webpack://app/./src/on.js', line: 2 },
    supplies: { change: 'adds', part: '.on' },
    missingNames: ['.a', '.on'],
  };
  expect(rows({ selectors: [asked('.on', 'possible', { reason: 'script', evidence })] })[1]).toBe(
    '.on,possible,script,0,0,none,,,,,,"app.js:7 add(""on"")",name,possible,,,.a .on,adds .on,5,src/on.js:2',
  );
});

test.each([
  ['=1+1', "'=1+1"],
  ['+ a', "'+ a"],
  ['-a', "'-a"],
  ['\t=1', "' =1"],
  ['a;=1', `"a;'=1"`],
  ['a\r\n=1', 'a =1'],
  ['a\u202eb\u2066\u200f\u061c', 'a\uFFFDb\uFFFD\uFFFD\uFFFD'],
  ['a\x1b[2J', 'a\uFFFD[2J'],
])('%j stays text in a spreadsheet', (selector, cell) => {
  expect(rows({ selectors: [asked(selector, 1)] })[1]).toBe(`${cell},used,,1,1,local,,,,,,,,used,,,,,,`);
});
