import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { compile } from 'sass';
import { expect, test } from 'vitest';
import { analyseStylesheet } from '../../lib/css/analyse.ts';
import { formatPlace, placeOf, selectorText } from '../../lib/report/model/places.ts';
import { matchRules } from '../../lib/places/match-rules.ts';
import { runCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, serve } from '../support/site.ts';

const links = (...names: string[]) => names.map((name) => `<link rel=stylesheet href="/${name}">`).join('');
const mapped = (css: string, map: object) =>
  `${css}\n/*# sourceMappingURL=data:application/json;base64,${Buffer.from(JSON.stringify({ version: 3, names: [], mappings: 'AACA', ...map })).toString('base64')} */`;

/** Each rule's place, with `?` after one that is no file of the project. */
async function placesIn(cwd: string, ...args: string[]) {
  const { stylesheets } = JSON.parse((await runCommand([...args, '-f', 'json'], { cwd })).stdout);
  const entries = stylesheets.flatMap((sheet) =>
    sheet.rules.map((rule) => [
      selectorText(rule),
      formatPlace(placeOf(rule, sheet)) + (rule.original && !rule.original.file ? '?' : ''),
    ]),
  );
  return Object.fromEntries(entries);
}

test('a built folder leads to the sources of its maps, to its own files and to its pages', async () => {
  const cwd = scratchFolder({
    'my src/main.scss': "@use 'größe';\n.page { top: 0 }",
    'my src/_größe.scss': '.btn {\n  top: 0;\n  &--ghost { top: 1px }\n}',
    'scss/_card.scss': '\n.mine { top: 0 }',
    'dist/index.html': `${links('css/main.css', 'plain.css', 'lib/kit.css', 'self.css')}\r\n<style>\r\n.inline { top: 0 }</style>`,
    'dist/plain.css': '\n\n.plain { top: 0 }',
    'dist/self.css': mapped('.self { top: 0 }', { sources: ['self.css'] }),
    'dist/css/main.css': '',
    'dist/lib/kit.css': mapped('.card { top: 0 }', { sources: ['../../vendor/scss/_card.scss'] }),
  });
  const { css, sourceMap } = compile(path.join(cwd, 'my src/main.scss'), { sourceMap: true, style: 'compressed' });
  const sources = sourceMap!.sources.map((url) => url.replace(/.*\/my%20src/, '../../my%20src'));
  writeFileSync(path.join(cwd, 'dist/css/main.css'), `${css}/*# sourceMappingURL=main.map */`);
  writeFileSync(path.join(cwd, 'dist/css/main.map'), JSON.stringify({ ...sourceMap, sources }));
  expect(await placesIn(cwd, 'dist', '--base', '/')).toEqual({
    '.btn': 'my src/_größe.scss:1',
    '.btn--ghost': 'my src/_größe.scss:3',
    '.page': 'my src/main.scss:2',
    '.plain': 'dist/plain.css:3',
    '.self': 'dist/self.css:1',
    '.inline': 'dist/index.html:3',
    '.card': 'vendor/scss/_card.scss:2?',
  });
});

test('paths that start from the folder of the sources, as lessc writes them, lead to that folder', async () => {
  const cwd = scratchFolder({
    'styles/less/parts/card.less': '\n.card { top: 0 }',
    'other/parts/card.less': '\n.other { top: 0 }',
    'dist/index.html': links('main.css'),
    'dist/main.css': mapped('.card { top: 0 }', { sources: ['parts/card.less'] }),
  });
  expect(await placesIn(cwd, 'dist')).toEqual({ '.card': 'styles/less/parts/card.less:2' });
});

test("a served site leads there by a bundler's map, a dev server's names, the same text, or a search", async () => {
  const cwd = scratchFolder({
    'src/a.scss': '\n.webpack { top: 0 }',
    'src/index.css': '\n.package { top: 0 }',
    'src/App.vue': '<template><p/></template>\n<style scoped>\n.vue { top: 0 }\n</style>',
    'src/dev.css': '.dev { top: 0 }\n.dev { top: 1px }',
    'src/static/copy.css': '.copy { top: 0 }\r\n.copy b { top: 0 }',
    'src/menu.less': '.menu {\n  &-item { top: 0 }\n}',
  });
  const style = (file: string, css: string) => `<style data-vite-dev-id="${path.join(cwd, file)}">${css}</style>`;
  const { origin } = await serve({
    '/': html(
      links('a.css', 'b.css', 'copy.css', 'built.css') +
        style('src/App.vue?vue&type=style', '.vue[data-v-7ba5bd90] { top: 0 } .imported { top: 0 }') +
        style('src/dev.css', '.dev { top: 0 }\n.dev { top: 1px }'),
    ),
    '/a.css': mapped('.webpack{top:0}', { sources: ['webpack://shop/./src/a.scss'] }),
    '/b.css': mapped('.package{top:0}', { sources: ['webpack://shop/./node_modules/kit/src/index.css'] }),
    '/copy.css': '.copy { top: 0 }\n.copy b { top: 0 }',
    '/built.css': '.menu-item{top:0}.nowhere{top:0}',
  });
  expect(await placesIn(cwd, origin, '--source', 'src')).toEqual({
    '.webpack': 'src/a.scss:2',
    '.package': 'node_modules/kit/src/index.css:2?',
    '.vue[data-v-7ba5bd90]': 'src/App.vue:3',
    '.imported': 'src/App.vue',
    '.dev': 'src/dev.css:2',
    '.copy': 'src/static/copy.css:1',
    '.copy b': 'src/static/copy.css:2',
    '.menu-item': 'src/menu.less:2',
    '.nowhere': 'built.css:1',
  });
});

test.each([
  ['nesting and spelling', '.a, .b {\n& > i::before { top: 0 } }', '.b>i:before,.a>i:before{top:0}', [2]],
  [
    'a condition inside a rule',
    '.a { top: 0;\n@media (min-width: $x) { top: 1px } }',
    '.a{top:0}@media(min-width:9px){.a{top:1px}}',
    [1, 2],
  ],
  [
    'two conditions',
    '@media print { .a { top: 0 } }\n@media screen { .a { top: 0 } }',
    '@media screen{.a{top:0}}',
    [2],
  ],
  ["a library's rule of that name", '.btn { color: red }', '.btn{margin:0;color:blue}.btn{color:red}', [undefined, 1]],
  ['a mixin call', '.a { @include wide; top: 0 }', '.a{width:9px;top:0}', [1]],
  ['a CSS module', '.card { margin-top: 0; margin-left: 0 }', '._card_vlob7_1{margin:0}', [1]],
  ['a rule that stands twice', '.a { top: $x }\n.a { top: 1px }', '.a{top:1px}', [undefined]],
  ['another value', '.a { top: 0 }\n.a { top: 1.0px }', '.a{top:1px}', [2]],
  ['a rule that is built twice', '.a { top: $x }', '.a{top:0}.a{top:1px}', [undefined, undefined]],
  ["a mixin's body", '@mixin m { .a { top: 0 } }', '.a{top:0}', [undefined]],
  ['a broken source', '.a { top: 0', '.a{top:0}', [undefined]],
])('searching with %s', (_, source, built, lines) => {
  const [matches] = matchRules([{ text: built, isSource: () => true }], new Map([['a.scss', source]]));
  expect(analyseStylesheet(built).rules.map(({ start }) => matches.get(start)?.line)).toEqual(lines);
});

test('files whose lines end in a lone CR have their lines counted', async () => {
  const cwd = scratchFolder({
    'dist/index.html': `${links('main.css')}\r<style>\r.inline { top: 0 }</style>`,
    'src/main.scss': '// Cards\r.card { top: 0 }',
    'dist/main.css': mapped('.card { top: 0 }', { sources: ['webpack:///src/main.scss'] }),
  });
  expect(await placesIn(cwd, 'dist', '--base', '/')).toEqual({
    '.card': 'src/main.scss:2',
    '.inline': 'dist/index.html:3',
  });
});
