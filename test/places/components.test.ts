import { expect, test } from 'vitest';
import { analyseStylesheet } from '../../lib/css/analyse.ts';
import { parseBlock } from '../../lib/css/source-tree.ts';
import { styleBlocks } from '../../lib/css/style-blocks.ts';
import { matchRules } from '../../lib/places/match-rules.ts';
import { runCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';

const [A, B] = ['[data-v-aaaaaaa1]', '[data-v-bbbbbbb2]'];
const vue = (...rules: string[]) => `<style scoped>\n${rules.join('\n')}\n</style>`;
const plain = (...rules: string[]) => `<style>\n${rules.join('\n')}\n</style>`;

test.each([
  [
    'a.vue',
    `<script>const s = '<style>x</style>'</script><!-- <style>y</style> --><style lang='less' scoped>a</style><style module="m">b</style><style lang=stylus>c</style>`,
    ['a less scoped', 'b css module', 'c other global'],
  ],
  [
    'a.svelte',
    '<svelte:head><style>a</style></svelte:head>{@html `<style>x</style>`}<style lang="scss">b</style>',
    ['a css global', 'b scss scoped'],
  ],
  [
    'a.astro',
    '---\n// <style>\n---\n<script src="x" /><style define:vars={{ a: b > 1 }}>a</style><style is:global>b</style>',
    ['a css scoped', 'b css global'],
  ],
])('the style blocks of %s', (file, text, expected) => {
  const blocks = styleBlocks(text, file);
  expect(blocks.map(({ start, end, syntax, scope }) => `${text.slice(start, end)} ${syntax} ${scope}`)).toEqual(
    expected,
  );
});

test("a component's tree has the offsets and lines of the whole file", () => {
  const text = '<p>🙂</p>\r\n<style>.a {}</style>\r\n<style lang="scss">\r\n// b\r\n  .b {}</style>';
  const rules = styleBlocks(text, 'a.vue')
    .flatMap((block) => parseBlock(text, block))
    .filter(({ kind }) => kind === 'rule');
  expect(rules.map(({ start, end, line, column }) => [text.slice(start, end), line, column])).toEqual([
    ['.a {}', 2, 8],
    ['.b {}', 5, 3],
  ]);
});

test.each([
  [
    'the same rule in two components and a global stylesheet',
    { 'a.vue': vue('.t { top: 0 }', '.u { left: 0 }'), 'b.vue': vue('.t { top: 0 }'), 'c.css': '.t { top: 0 }' },
    `.t${B}{top:0}.t{top:0}.t${A}{top:0}.u${A}{left:0}`,
    'b.vue:2 c.css:1 a.vue:2 a.vue:3',
  ],
  ['twins', { 'a.vue': vue('.t { top: 0 }'), 'b.vue': vue('.t { top: 0 }') }, `.t${A}{top:0}.t${B}{top:0}`, '- -'],
  [
    'twins but for a value',
    { 'a.vue': vue('.t { color: #ff0000 }'), 'b.vue': vue('.t { color: #00F }') },
    `.t${A}{color:#00f}.t${B}{color:#f00}`,
    'b.vue:2 a.vue:2',
  ],
  [
    "a library's rules beside a component that is not built",
    { 'a.vue': vue('.t { top: 0 }', '.u { top: 0 }', '.v { top: 0 }') },
    `.u{top:0}.t${A}{top:0}.x${A}{top:0}.y${A}{top:0}`,
    '- - - -',
  ],
  [
    "Vue's ways out of a scope, and its keyframes",
    {
      'a.vue': vue(
        '.a:deep(.b) { top: 1px }',
        ':deep(.c) { top: 2px }',
        ':slotted(i) { top: 3px }',
        ':global(.d) { top: 4px }',
        '@keyframes spin { to { top: 0 } }',
      ),
    },
    `.a${A} .b{top:1px}${A} .c{top:2px}i[data-v-aaaaaaa1-s]{top:3px}.d{top:4px}@keyframes spin-aaaaaaa1{to{top:0}}`,
    'a.vue:2 a.vue:3 a.vue:4 a.vue:5 a.vue:6',
  ],
  [
    'a partial in two components',
    { '_p.scss': '.p { top: 0 }', 'a.vue': vue('.a { top: 0 }') },
    `.p${A}{top:0}.a${A}{top:0}.p${B}{top:0}`,
    '_p.scss:1 a.vue:2 _p.scss:1',
  ],
  [
    "Svelte's shortened lists",
    { 'a.svelte': plain('.a > *, .never { top: 0 }', ':global { .g { left: 0 } }') },
    '.a.svelte-3yik6c>:where(.svelte-3yik6c){top:0}.g{left:0}',
    'a.svelte:2 a.svelte:3',
  ],
  [
    "Angular's two kinds of styles",
    {
      'a.ts': "@Component({ styles: [`\n:host { top: 0 }`] })\n@Component({ styleUrl: './b.css' })",
      'b.css': ':host { top: 0 }\n:host ::ng-deep .x { top: 0 }',
    },
    '[_nghost-ng-c1]{top:0}[_nghost-ng-c2]{top:0}[_nghost-ng-c2]   .x{top:0}',
    'a.ts:2 b.css:1 b.css:2',
  ],
  [
    'modules that the built names tell apart',
    { 'Card.module.css': '.t { composes: x; top: 0 }', 'Menu.module.css': '.t { top: 0 }' },
    '.Menu_t__a1B-c{top:0}.Card-module__E0kJGG__t{top:0}',
    'Menu.module.css:1 Card.module.css:1',
  ],
  [
    'modules that only neighbours tell apart',
    { 'a/x.module.css': '.t { top: 0 }\n.u { left: 0 }', 'b/x.module.css': '.v { left: 0 }\n.t { top: 0 }' },
    '.x_v__1aB2c{left:0}.x_t__2aB2c{top:0}.x_t__3aB2c{top:0}.x_u__4aB2c{left:0}',
    'b/x.module.css:1 b/x.module.css:2 a/x.module.css:1 a/x.module.css:2',
  ],
  [
    'classes that are only a hash',
    { 'a.module.css': '.a { top: 1px }\n.b { top: 2px }' },
    '.Xk3bQ9zLm0PaR7tYw2Ce{top:2px}.library{top:1px}',
    'a.module.css:2 -',
  ],
  [
    'rules that a minifier joined, and definitions',
    { 'a.css': '.a { top: 0 }\n.b { top: 0 }\n:root {\n--x: 1 }\n@font-face { font-family: "A B" }' },
    '.a,.b{top:0}:root{--x:1}@font-face{font-family:A B}',
    'a.css:1 a.css:3 a.css:4 a.css:5',
  ],
])('placing %s', (_, sources, text, expected) => {
  const [matches] = matchRules([{ text, isSource: () => true }], new Map(Object.entries(sources)));
  const { rules, definitions } = analyseStylesheet(text);
  const places = [...rules, ...definitions].map(({ start }) => matches.get(start));
  expect(places.map((place) => (place ? `${place.file}:${place.line}` : '-')).join(' ')).toBe(expected);
});

test('without --source, annotations land on the sources of a project, and never on what git ignores', async () => {
  const cwd = scratchFolder({
    'package.json': '{}',
    '.gitignore': 'www\nold\n',
    'src/A.vue': `<template><p class="inlined" /></template>\n${vue('.inlined { top: 0 }', '.linked { left: 0 }')}`,
    'old/A.vue': vue('.inlined { top: 0 }', '.linked { left: 0 }'),
    'www/index.html': `<link rel=stylesheet href=a.css><style>.inlined${A}{top:0}.generated{top:0}</style>`,
    'www/a.css': `.linked${A}{left:0}.library{top:0}`,
  });
  const { stdout } = await runCommand(['www', '-f', 'github'], { cwd });
  const places = [...stdout.matchAll(/^::\w+ (?:file=([^,]+),line=(\d+))?.*?::.*?(\.[a-z]+)\S* is .*unused/gm)];
  expect(Object.fromEntries(places.map(([, file, line, name]) => [name, file ? `${file}:${line}` : '-']))).toEqual({
    '.inlined': 'src/A.vue:3',
    '.linked': 'src/A.vue:4',
    '.generated': '-',
    '.library': '-',
  });
});
