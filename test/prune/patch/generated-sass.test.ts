import path from 'node:path';
import fc from 'fast-check';
import { parse } from 'postcss';
import { expect, test } from 'vitest';
import { compile, isDead, patchProject } from './project.ts';

const PRELUDE = `$g: 0;
$i: z;
@mixin plain { left: 1px; }
@mixin nests { &:hover { left: 2px } .dead { left: 3px } }
@mixin escapes { @at-root .live-out { left: 4px } }
@mixin counts { $g: $g + 1 !global; }
@mixin wraps { @media print { @content; } }
@mixin negates { :not(&) { @content; } }
@mixin part($n) { @at-root #{&}-#{$n} { @content; } }
@mixin twice($n) { .x-#{$n} { left: 5px } $n: b; &-#{$n} { left: 6px } }
%holder { right: 0 }
`;
const NAMES = ['.a', '.b', '.dead', '.dead2', '.a-dead'];
const selector = fc.constantFrom(...NAMES, '.dead .a', '.b > .dead2', '.dead-#{$g}', '.x-#{$i}', '.a:not(.dead)');
const nestedSelector = fc.oneof(selector, fc.constantFrom('&-dead', '&-x', '&.b', '.a &', '& + &', ':not(&)'));
const statement = fc.oneof(
  { weight: 5, arbitrary: fc.constantFrom('top: 0;', 'order: $g;', 'left: 1px; // note\n', '/* note */') },
  {
    weight: 2,
    arbitrary: fc.constantFrom('plain', 'nests', 'escapes', 'counts', 'twice(dead)').map((name) => `@include ${name};`),
  },
  { weight: 1, arbitrary: fc.constantFrom(...NAMES, '%holder').map((name) => `@extend ${name} !optional;`) },
  { weight: 1, arbitrary: fc.constantFrom('$g: 7;', '$g: 9 !global;') },
);
const WRAPPERS = ['@media screen', '@include wraps', '@if $g == 0', '@each $i in 1, dead', '@each $i in dead'];
const space = fc.constantFrom(' ', '\n', '\n\n  ', '\r\n');

function block(depth: number): fc.Arbitrary<string> {
  const list = fc
    .array(depth === 0 ? selector : nestedSelector, { minLength: 1, maxLength: 2 })
    .map((all) => all.join(', '));
  const item = depth < 2 ? fc.oneof(statement, statement, block(depth + 1)) : statement;
  const wrapper = fc.option(
    fc.constantFrom(
      ...WRAPPERS,
      ...(depth > 0 ? ['@include negates', '@include part(dead)', '@include part($i)'] : []),
    ),
    { freq: 2 },
  );
  return fc
    .tuple(wrapper, list, fc.array(item, { minLength: 1, maxLength: 3 }), space)
    .map(([outer, head, items, gap]) => {
      const rule = [`${head} {`, ...items, '}'].join(gap);
      return outer ? [`${outer} {`, rule, '}'].join(gap) : rule;
    });
}

/** Each declaration that a live selector gets, in order. */
function liveStyles(css: string): string[] {
  const styles: string[] = [];
  parse(css).walkDecls((declaration: any) => {
    const { selectors, parent } = declaration.parent;
    const live = [...new Set<string>(selectors.filter((each: string) => !isDead(each)))].sort();
    if (live.length > 0) styles.push(`${parent.params ?? ''} ${live.join()} ${declaration}`);
  });
  return styles;
}

test('without a compiler to check it, a patch to generated Sass changes no live style', async () => {
  const source = fc
    .tuple(fc.array(block(0), { minLength: 1, maxLength: 4 }), space)
    .map(([blocks, gap]) => blocks.join(gap));
  let patchedCount = 0;
  await fc.assert(
    fc.asyncProperty(source, fc.boolean(), fc.boolean(), async (rules, compressed, withSources) => {
      // Sass needs gigabytes for several extends among long lists.
      fc.pre(
        !rules.includes('@extend') || (rules.split('@extend').length < 4 && !/& \+ &|:not\(&|negates/.test(rules)),
      );
      const files = { 'main.scss': "@import 'prelude', 'rules';", '_prelude.scss': PRELUDE, '_rules.scss': rules };
      const patch = await patchProject(files, { compressed, withSources }).catch((thrown) => {
        // Sass rejects some of what is generated, such as a suffix after `:not()`.
        fc.pre(!('sassMessage' in thrown));
        throw thrown;
      });
      const { css } = await compile(path.join(patch.folder, 'main.scss'), { compressed });
      expect(patch.refusals).toEqual([]);
      expect(liveStyles(css)).toEqual(liveStyles(patch.built[0]));
      if (patch.edits.length > 0) patchedCount++;
    }),
    { seed: 18, numRuns: 150 },
  );
  expect(patchedCount).toBeGreaterThan(75);
});
