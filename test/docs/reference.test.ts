import { expect, test } from 'vitest';
import { ERROR_KINDS } from '../../lib/contracts/errors.ts';
import { limitsIn } from '../../scripts/reference/limits.js';
import { renderReference } from '../../scripts/reference/render.js';
import { readSource, sourceFiles } from '../../scripts/reference/source.js';

/** The product sets these for its own processes. */
const INTERNAL_VARIABLES = ['CHECK_CSS_CHROMIUM_ARCHIVES', 'CHECK_CSS_DEPLOYMENT', 'CHECK_CSS_SUITE_RUN'];

const reference = readSource('docs/reference.md');
const undocumented = (names: string[]) =>
  [...new Set(names)].filter((name) => !reference.includes(`\`${name}\``)).sort();

test('the reference is current', () => {
  expect(reference, 'docs/reference.md is out of date: run `npm run reference`').toBe(renderReference());
});

test('the reference has every code', () => {
  const noticeCodes = readSource('lib/contracts/results/notice-codes.ts').match(/(?<=')[\w-]+(?=')/g);
  expect(noticeCodes).toContain('limit-exceeded');
  expect(undocumented([...Object.keys(ERROR_KINDS), ...noticeCodes])).toEqual([]);
});

test('the reference has every environment variable of ours', () => {
  const names = sourceFiles().flatMap((file) => readSource(file).match(/\bCHECK_CSS_\w+/g) ?? []);
  expect(undocumented(names), 'add it to scripts/reference/template.md').toEqual(INTERNAL_VARIABLES);
});

const constants = { MAX_BYTES: 32 * 2 ** 20, TIME_SHARE: 0.7, LIMITS: { timeoutMs: 15_000, rows: 5000 } };
const limits = (source) => limitsIn(source, (name) => constants[name]);

test('a limit takes its figures and units from the constants', () => {
  const source = `/**
 * Why.
 * @limit css A file: {MAX_BYTES}
 * in {LIMITS.timeoutMs}.
 * @limit pages Rows: {LIMITS.rows}, or {TIME_SHARE}.
 */`;
  expect(limits(source)).toEqual([
    { topic: 'css', line: 'A file: 32 MiB in 15 s.' },
    { topic: 'pages', line: 'Rows: 5,000, or 70%.' },
  ]);
});

test.each([
  ['css A file: {MAX_BYTES}, in 15 s.', 'must name each figure by its constant'],
  ['A file: {MAX_BYTES}.', 'must start with one of finding, pages'],
  ['css A file: {LIMITS.size}.', 'names size, which is no number'],
])('the tag "%s" is refused', (tag, problem) => {
  expect(() => limits(`/** @limit ${tag} */`)).toThrow(problem);
});
