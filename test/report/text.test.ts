import { expect, test } from 'vitest';
import { renderText } from '../../lib/report/formats/text.ts';
import { wrapped } from '../../lib/text/wrap.ts';
import { asked, page, report } from '../support/reports.ts';

const pages = Array.from({ length: 600 }, (_, n) =>
  page(`https://a.test/${'folder/'.repeat(12)}${n}`, { counts: { '.btn': n % 300 } }),
);
const counted = report({ pages, selectors: [asked('.btn', 89_700, { pageCount: 598, impact: 'critical' })] });
const rowsIn = (text: string) => text.split('\n').filter((line) => line.startsWith('https:'));

test('a terminal gets the top pages of a large count, and a pipe or --all gets every page', () => {
  const text = renderText(counted, { color: false, columns: 80 });
  expect(rowsIn(text).map((row) => Number(row.split(/ +/)[1]))).toEqual(
    Array.from({ length: 20 }, (_, n) => 299 - Math.floor(n / 2)),
  );
  expect(text).toContain('Listed: 20 of 600 pages, those with the most matches. Add --all for the rest.');
  expect(text.split('\n').filter(({ length }) => length > 80)).toEqual([]);
  expect(rowsIn(renderText(counted, { color: false })).length).toBe(600);
  expect(rowsIn(renderText(counted, { color: false, columns: 80, all: true })).length).toBe(600);
});

test.each([
  ['one two three four five six seven eight nine ten', 'one two three four five six seven eight\nnine ten'],
  ['  -a  one two three four five six seven eight', '  -a  one two three four five six seven\n      eight'],
  ['see https://a.test/aaaaaaaaaa/bbbbbbbbbb/cccccccccc', 'see https://a.test/aaaaaaaaaa/\nbbbbbbbbbb/cccccccccc'],
  [`\x1b[2m${'漢'.repeat(18)} end\x1b[0m x`, `\x1b[2m${'漢'.repeat(18)} end\x1b[0m\nx`],
])('%j breaks between words at 40 columns', (line, lines) => {
  expect(wrapped(line, 40)).toBe(lines);
});

test('a stylesheet that was too large is not called missing', () => {
  const gaps = [
    { code: 'limit-exceeded', message: 'The stylesheet https://a.test/a.css is longer than 9 characters.' },
  ];
  const firstLine = (fields) => renderText(report(fields), { color: false }).split('\n')[0];
  expect(firstLine({})).toBe('No stylesheet was found on 1 page.');
  expect(firstLine({ pages: [page('https://a.test/', { gaps })] })).toBe(
    'No stylesheet could be judged on 1 page, for the reasons below.',
  );
});

test.each([
  [2, 'on 1 of 2 pages: too few pages to tell how far a change shows'],
  [3, 'on 1 of 3 pages: a change stays local'],
])('a local selector among %i pages', (pageCount, advice) => {
  const selectors = [asked('.btn', 1, { pageCount: 1, impact: 'local' })];
  expect(renderText(report({ pages: pages.slice(0, pageCount), selectors }), { color: false })).toContain(advice);
});
