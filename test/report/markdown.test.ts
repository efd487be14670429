import { expect, test } from 'vitest';
import { codeSpan, renderMarkdown } from '../../lib/report/formats/markdown.ts';
import { asked, judgedClass, page, report, rule, sheet } from '../support/reports.ts';

test('sums up a whole-stylesheet run', () => {
  const stylesheets = [
    sheet('https://a.test/css/a.css', rule({ a: 1 }), rule({ '.x': 'unused' }, { line: 9, bytes: 30 })),
  ];
  const text = renderMarkdown(report({ stylesheets, classes: [judgedClass('hook', { scripted: true })] }));
  expect(text).toContain('### check-css: 1 of 2 rules unused (30 B, 75% of 40 B)\n');
  expect(text).toContain('| `css/a.css` | 1 | 0 | 0 | 1 | 30 B |\n');
  expect(text).toContain('| `.x` | `css/a.css:9` | 30 B |\n');
  expect(text).toContain('Do not touch (1)</summary>\n\n- `.hook`: on the one page audited, and a script names it\n');
  expect(text).not.toContain('Change freely');
});

test('says what an incomplete run missed, and keeps pipes in their cell', () => {
  const failed = page('https://a.test/x', { status: 'failed', error: { code: 'timeout', message: 'Too slow.' } });
  const text = renderMarkdown(report({ complete: false, pages: [failed], selectors: [asked('[a|=b]\\|', 2)] }));
  expect(text).toContain('**This report is incomplete.**');
  expect(text).toContain('- `https://a.test/x`: `Too slow.`');
  expect(text).toContain('| `[a\\|=b]\\¦` | used | 2 | 1 | local |');
});

test('a table of pages keeps the selectors apart', () => {
  const counts = { a: 2, b: 3, i: 0, p: 1, u: 0 };
  const textOf = (...names: string[]) =>
    renderMarkdown(
      report({
        pages: [page('https://a.test/', { counts: Object.fromEntries(names.map((name) => [name, counts[name]])) })],
        selectors: names.map((name) => asked(name, counts[name] || 'unused')),
      }),
    );
  expect(textOf('a', 'b')).toMatch(/\| Page \| `a` \| `b` \|\n.*\n\| `https:\/\/a.test\/` \| 2 \| 3 \|/);
  expect(textOf(...Object.keys(counts))).toMatch(/\| Selectors that match \|\n.*\n.*`a` 2, `b` 3, `p` 1.* \| 3 \|/);
});

test('does not fold away a stylesheet that did not load', () => {
  const warnings = ['script', 'stylesheet'].map((noun) => ({
    code: 'resource-missing',
    message: `The ${noun} x did not load.`,
  }));
  const text = renderMarkdown(report({ pages: [page('https://a.test/', { warnings })] }));
  expect(text).toMatch(/The stylesheet x[^]*<summary>Warnings of pages \(1\)[^]*The script x/);
});

test.each([
  ['<img src=x> @all', '`<img src=x> @all`'],
  ['a`b``c', '```a`b``c```'],
  ['`a', '`` `a ``'],
  ['a\n\n# b\x1b', '`a # b\uFFFD`'],
])('%j cannot leave its code span', (text, expected) => {
  expect(codeSpan(text)).toBe(expected);
});

test('fits a comment however large the run is', () => {
  const many = (make) => Array.from({ length: 200 }, (_, index) => make(`${index}${'x'.repeat(500)}`));
  const text = renderMarkdown(
    report({
      complete: false,
      gaps: many((message) => ({ code: 'x', message })),
      pages: many((name) => page(`https://a.test/${name}`, { status: 'failed', error: { code: 'x', message: name } })),
      stylesheets: many((name) => sheet(`https://a.test/${name}`, rule({ [name]: 'unused' }))),
      classes: [...many((name) => judgedClass(name)), ...many((name) => judgedClass(name, { scripted: true }))],
    }),
  );
  expect(text.length).toBeLessThan(40_000);
  expect(text).toContain('And 175 more.');
});
