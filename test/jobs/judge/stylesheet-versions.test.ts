import { expect, test } from 'vitest';
import { judge, linked, outcomeOf } from '../../support/judged.ts';

const PAGES = { '/': linked('<p class=a>'), '/b': linked('<p class=b>') };

async function judgeVersions(textOf: (serial: number) => string, request = {}) {
  let serial = 0;
  const headers = { 'content-type': 'text/css', 'cache-control': 'no-store' };
  const routes = { ...PAGES, '/s.css': () => ({ headers, body: textOf(++serial) }) };
  const { report } = await judge(routes, { paths: ['/', '/b'], ...request });
  return report.stylesheets.map(({ pageCount, rules }) => [
    pageCount,
    ...rules.flatMap(({ selectors }) => selectors.map(outcomeOf)),
  ]);
}

test('a stylesheet that is stamped for each request is one stylesheet, in every viewport', async () => {
  const stamped = (serial) =>
    `/* ${'built '.repeat(serial)}*/ .a { cursor: url("a.png?t=${serial}"), auto } .b {} .c {}`;
  expect(await judgeVersions(stamped, { viewports: ['400x400', '900x400'] })).toEqual([[2, 1, 1, 'unused']]);
});

test('versions with other values or rules share the verdicts of the selectors that they share', async () => {
  const versions = await judgeVersions((serial) => `.a { top: ${serial}px } .b {} #box-${serial} {} .c { .a {} }`);
  expect(versions).toEqual(Array(2).fill([1, 1, 1, 'unused', 'unused', 'unused']));
});
