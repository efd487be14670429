import path from 'node:path';
import { expect, test } from 'vitest';
import { analyseStylesheet } from '../../lib/css/analyse.ts';
import { positionFinder } from '../../lib/css/positions.ts';
import { declarationFinder } from '../../lib/places/declaration-places.ts';
import { scratchFolder } from '../support/scratch.ts';

/** The source's line for each `wanted` declaration of `built`, all of whose rules come from the rule at `ruleLine`. */
function linesOf(name: string, source: string, ruleLine: number, built: string, ...wanted: string[]) {
  const file = path.join(scratchFolder({ [name]: source }), name);
  const original = { source: name, file, line: ruleLine, column: 1 };
  const rules = analyseStylesheet(built).rules.map((rule) => ({ ...rule, original }));
  const [find, sheet] = [declarationFinder(), { id: 'a', url: null, text: built, rules, definitions: [] }];
  return wanted.map((text) => find(sheet, positionFinder(built)(built.indexOf(text)))?.original()?.line);
}

test('finds declarations with variables, interpolated names and nested conditions', () => {
  const source =
    '.a {\n  --#{$p}gap: $gap;\n  color: $ink;\n  .b { color: red }\n  @include wide {\n    color: $other;\n  }\n}';
  const built = '.a{--bs-gap:1px;color:#111}@media (width>1px){.a{color:#222}}';
  expect(linesOf('a.scss', source, 1, built, '--bs-gap', 'color:#111', 'color:#222')).toEqual([2, 3, 6]);
});

test("what a mixin adds gets its rule's line, and never that of another declaration", () => {
  const source = '\n.a {\n  @include theme;\n  color: red !important;\n  top: $top;\n}';
  const built = '.a{color:blue;left:0;top:1px;color:red!important;top:2px}';
  expect(linesOf('a.scss', source, 2, built, 'color:blue', 'left', 'color:red', 'top:1px', 'top:2px')).toEqual([
    2, 2, 4, 2, 2,
  ]);
});

test.each([
  ['a.vue', '<template/>\n<style scoped lang="less">\n.a {\n  top: @top;\n}\n</style>', 4],
  ['a.html', '<!doctype html>\r\n<style>\r\n.a {\r\n  top: 0;\r\n}\r\n</style>', 4],
  ['a.sass', '\n\n.a\n  top: 0', 3],
  ['broken.scss', '\n\n.a {\n  top: 0', 3],
])('in %s', (name, source, line) => {
  expect(linesOf(name, source, 3, '.a{top:0}', 'top')).toEqual([line]);
});
