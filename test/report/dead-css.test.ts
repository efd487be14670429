import { expect, test } from 'vitest';
import { parseGate } from '../../lib/contracts/request/gate.ts';
import { renderCsv } from '../../lib/report/formats/csv.ts';
import { DIFF_RENDERERS } from '../../lib/report/diff/diff-formats.ts';
import { diffReports } from '../../lib/report/diff/diff.ts';
import { judgeGate } from '../../lib/report/gates/gates.ts';
import { renderMarkdown } from '../../lib/report/formats/markdown.ts';
import { renderText } from '../../lib/report/formats/text.ts';
import { asked, report, rule, sheet } from '../support/reports.ts';

const at = (file: string, line: number, bytes: number) => ({
  bytes,
  original: { source: file, file, line, column: 1 },
});
const project = report({
  stylesheets: [
    sheet(
      'https://a.test/main.css',
      rule({ '.btn': 3 }, at('src/_buttons.scss', 1, 100)),
      rule({ '.btn--ghost': 'unused' }, at('src/_buttons.scss', 4, 900)),
      rule({ '.shop': 'unused' }, at('src/_shop.scss', 2, 50)),
      rule({ '.old': 'unused' }, at('src/_old.scss', 1, 20)),
      rule({ '.older': 'unused' }, at('src/_old.scss', 2, 10)),
      rule({ '.kit-a': 'unused' }, at('node_modules/@kit/ui/a.scss', 1, 2000)),
      rule({ '.kit-b': 'guess' }, at('node_modules/@kit/ui/b.scss', 1, 700)),
      rule({ '.kit-c': 'guess', '.kit-d': 'unused' }, at('node_modules/@kit/ui/b.scss', 2, 600)),
      rule({ '.kit-e': 'guess', '.lit': 'name' }, at('node_modules/@kit/ui/b.scss', 3, 40)),
      rule({ '.kit-f': 'pattern', 'a:hover': 'possible' }, at('node_modules/@kit/ui/b.scss', 4, 80)),
    ),
    sheet(
      'https://a.test/shop.css',
      rule({ '.shop': 1 }, at('src/_shop.scss', 2, 50)),
      rule({ '.btn--ghost': 'unused' }, at('src/_buttons.scss', 4, 900)),
    ),
  ],
});

test('the text names sources, dependencies, the largest rules, and the code that keeps the rest', () => {
  expect(renderText(project, { color: false, columns: 80 })).toMatchInlineSnapshot(`
    "Rules in   used   possible   probably unused      unused
    main.css      1          2         2  1.3 kB   5  3.0 kB
    shop.css      1          0         0     0 B   1   900 B
    Total         2          2         2  1.3 kB   6  3.9 kB

    Unused by source file
          30 B  src/_old.scss       all 2 rules
         900 B  src/_buttons.scss  1 of 2 rules
    Unused in dependencies
        2.0 kB  node_modules/@kit/ui  1 of 5 rules
      These add up to 4, not 6: the copies of a rule count once, as the most used.

    Largest unused rules
         900 B  .btn--ghost  src/_buttons.scss:4
          50 B  .shop        src/_shop.scss:2 *
          20 B  .old         src/_old.scss:1
          10 B  .older       src/_old.scss:2
    Largest unused rules of dependencies
        2.0 kB  .kit-a  node_modules/@kit/ui/a.scss:1
      * Its source line also makes CSS that is in use, so do not delete it whole.

    Code that keeps the most CSS alive
        1.3 kB  /js/guess.js:7 keeps 2 rules, by a guess
                add(guess)
          40 B  /js/name.js:7 keeps 1 rule, by a change to the page
                add(name)
      If one never adds a class, set its line aside: --ignore-evidence FILE:LINE
      In a minified file, one line may be all of the code.

    Change freely: 0 classes
    Do not touch: 0 classes

    71% of the rules' 5.5 kB are unused, judging by 1 page. Other pages may need
    them.
    Another 24% are probably unused: only a guess keeps them (--all lists them).
    One page is too few to call a used class "change freely".
    Every rule and class: add -p DIR or -f json. Where one is used: -s SELECTOR.
    "
  `);
});

test('--all lists every unused and probably unused rule', () => {
  const places = renderText(project, { color: false, all: true }).match(/\w+\.scss:\d/g);
  expect(places?.join(' ')).toBe('_buttons.scss:4 _shop.scss:2 _old.scss:1 _old.scss:2 a.scss:1 b.scss:1 b.scss:2');
});

test('every format has the places and the probably unused share', () => {
  const markdown = renderMarkdown(project);
  expect(markdown).toContain('6 of 12 rules unused (3.9 kB, 71% of 5.5 kB), and 2 probably unused');
  expect(markdown).toContain('| `.btn--ghost` | `src/_buttons.scss:4` | 900 B |');
  expect(markdown).toContain('| `src/_old.scss` | **all 2 rules** | 30 B |');
  expect(renderCsv(project)).toMatch(
    /^\.kit-b,possible,script,.*,guess,probably unused,node_modules\/@kit\/ui\/b\.scss,1,{4}\r$/m,
  );
  expect(judgeGate(parseGate('unused')!, project).offenders.slice(0, 2)).toEqual([
    '.btn--ghost (src/_buttons.scss:4)',
    '.shop (src/_shop.scss:2, a line that also makes CSS in use)',
  ]);
  const offendersOf = (gate: string) => judgeGate(parseGate(gate)!, project).offenders;
  expect(offendersOf('unused').at(-1)).toBe(
    '.kit-d (node_modules/@kit/ui/b.scss:2, a line that also makes CSS in use)',
  );
  expect([offendersOf('unused-bytes>1kb')[0], offendersOf('unused-bytes>1mb')]).toEqual([
    '.btn--ghost (src/_buttons.scss:4)',
    [],
  ]);
  expect(DIFF_RENDERERS.text(diffReports(report(), project), false)).toMatch(
    /\.btn--ghost +new, unused +src\/_buttons\.scss:4/,
  );
});

test('without a place the report says how to get one, and a map of another machine still names its source', () => {
  const textOf = (fields) =>
    renderText(report({ stylesheets: [sheet('https://a.test/a.css', rule({ b: 'unused' }, fields))] }), {
      color: false,
    });
  expect(textOf({})).toMatch(/b {2}a\.css:1\n +If a\.css is built from other files,\n.*source map/);
  const fromDevServer = { ...sheet(null, rule({ b: 'unused' })), builtFrom: 'src/main.scss' };
  expect(renderText(report({ stylesheets: [fromDevServer] }), { color: false })).toContain('pass --source DIR');
  const mapped = textOf({ original: { source: 'webpack://shop/./src/a%20b.scss', line: 3, column: 1 } });
  expect([mapped.includes('b  src/a b.scss:3\n'), mapped.includes('source map')]).toEqual([true, false]);
});

test('no gate sends its reader to delete a rule that a live one extends', () => {
  const extended = report({
    stylesheets: [sheet('https://a.test/a.css', rule({ '.base': 'unused', '.card': 1 }, at('a.scss', 7, 20)))],
  });
  for (const gate of ['unused', 'new-unused'])
    expect(judgeGate(parseGate(gate)!, extended, report()).offenders).toEqual([
      '.base (a.scss:7, a line that also makes CSS in use)',
    ]);
});

test('an expression is listed once, at the strength by which it keeps the most', () => {
  const [guessed, fitted] = [rule({ '.a': 'guess' }, { bytes: 50 }), rule({ '.b': 'guess' })];
  fitted.selectors[0].evidence = { ...fitted.selectors[0].evidence, strength: 'pattern' };
  const text = renderText(report({ stylesheets: [sheet('https://a.test/a.css', fitted, guessed)] }), { color: false });
  expect(text.match(/guess\.js.*/g)).toEqual(['guess.js:7 keeps 2 rules, by a guess']);
});

test('a long list is told by its first selector, and a library without a map gets no advice', () => {
  const list = rule({ '.was-validated .select:invalid': 'unused', '.select.is-invalid': 'unused' });
  const text = renderText(report({ stylesheets: [sheet('https://a.test/vendor/kit/a.css', list)] }), { color: false });
  expect(text).toContain('  .was-validated .select:invalid, +1  vendor/kit/a.css:1\n\n');
});

test('an asked selector that a guess keeps is probably unused, and the newer reasons are in words', () => {
  const selectors = [asked('.a', 'guess'), asked('.b', 'possible', { reason: 'other-page' })];
  expect(renderText(report({ selectors }), { color: false })).toMatch(
    /\.a +none +probably unused: only a guess keeps it \(\/js\/guess\.js:7\)\n\.b +none +no match now, but another page has/,
  );
});
