import { expect, test } from 'vitest';
import { markdownOf } from '../../lib/report/formats/markdown.ts';
import { textLines } from '../../lib/report/formats/text.ts';
import { code, page, place, quote, value } from '../../lib/report/model/inline.ts';
import { list, table } from '../../lib/report/model/section.ts';
import { painter } from '../../lib/text/terminal.ts';

const paint = painter(false);
const fonts = table(['Ink', 'Chalk', 'Lead'], {
  title: 'Fonts',
  shownCount: 2,
  notes: ['They load late.'],
  columns: [
    { heading: 'Name', cell: (name) => code(name) },
    { heading: 'Size', role: 'size', cell: (name) => `${name.length} kB` },
  ],
});

test('a section that no format knows is drawn by each', () => {
  expect(textLines([fonts], { paint })).toEqual([
    'Fonts (2 of 3; --all lists them all)',
    '      3 kB  Ink',
    '      5 kB  Chalk',
    '  They load late.',
  ]);
  expect(textLines([fonts], { paint, all: true })).toContain('      4 kB  Lead');
  expect(markdownOf([fonts]).split('\n\n')).toEqual([
    '<details><summary>Fonts (3)</summary>',
    '| Name | Size |\n| --- | --: |\n| `Ink` | 3 kB |\n| `Chalk` | 5 kB |\n| `Lead` | 4 kB |',
    'They load late.',
    '</details>\n',
  ]);
});

test.each([code, value, place, page, quote])("a page's words stay text, case %#", (piece) => {
  const section = list([piece('<b>@all\n\x1b[2J')]);
  expect(textLines([section], { paint })).toEqual(['  <b>@all \uFFFD[2J']);
  expect(markdownOf([section])).toBe('- `<b>@all \uFFFD[2J`\n');
});

test('a comment of many sections gets fewer rows in each, and still fits', () => {
  const long = list(Array.from({ length: 30 }, () => code('x'.repeat(120))));
  const comment = markdownOf(Array.from({ length: 30 }, () => long));
  expect(comment.length).toBeLessThanOrEqual(65_536);
  expect(comment.match(/And 18 more\./g)).toHaveLength(30);
});
