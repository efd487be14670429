// `--swap` compiles a Sass or Less entry.
import path from 'node:path';
import { expect, test } from 'vitest';
import { readSwaps } from '../../lib/cli/swap-files.ts';
import { withoutMapComments } from '../../lib/css/source-map.ts';
import { runCommand } from '../support/command.ts';
import { withCompilers } from '../support/compilers.ts';
import { html, serve } from '../support/site.ts';

test('entries pair with the built names, and changes are placed where they were written', async () => {
  const names = ['main.3f2a9c1b.min.css', 'indented.css', 'loud.css', 'theme.css'];
  const { origin } = await serve({
    '/': html(
      `${names.map((name) => `<link rel=stylesheet href=/css/${name}>`).join('')}<b></b><i></i><u></u><s></s><q></q>`,
    ),
    '/css/main.3f2a9c1b.min.css': 'b{order:1;background:url(../a.png)}s{order:1}',
    '/css/indented.css': 'i{order:1}',
    '/css/loud.css': 'q{order:1}',
    '/css/theme.css': 'u{order:1}',
  });
  const cwd = withCompilers({
    'scss/main.scss': '@use "my parts/b";\n\ns { order: 5 }',
    'scss/my parts/_b.scss': '// é\nb { order: 2; background: url(../a.png) }',
    'scss/loud.SASS': '@use "my parts/n"\nq\n  order: n.$n',
    'scss/my parts/_n.scss': '$n: 6;',
    'scss/indented.sass': '\n\n\ni\n  order: 3',
    'less/site.less': '@import "parts/u";',
    'less/parts/u.less': '@n: 4;\nu { order: @n }',
  });
  const swaps = ['scss/main.scss', 'scss/indented.sass', 'scss/loud.SASS', 'theme.css=less/site.less'].flatMap(
    (each) => ['--swap', each],
  );
  const { stdout, exit } = await runCommand([origin, ...swaps], { cwd });
  expect(exit).toBe(0);
  expect(stdout).toContain(`scss/main.scss replaces ${origin}/css/main.3f2a9c1b.min.css on 1 page`);
  expect(stdout).toContain('Compiled by sass and less alone.');
  expect(stdout.match(/\w \(.*→ \w+/g)!.sort()).toEqual([
    'b (scss/my parts/_b.scss:2): order 1 → 2',
    'i (scss/indented.sass:4): order 1 → 3',
    'q (scss/loud.SASS:2): order 1 → 6',
    's (scss/main.scss:3): order 1 → 5',
    'u (less/parts/u.less:2): order 1 → 4',
  ]);
});

test('packages are imported as bundlers allow it', async () => {
  const folder = withCompilers({
    'node_modules/kit/package.json': '{ "sass": "all.scss", "less": "all.less" }',
    'node_modules/kit/all.scss': 'a { top: 0 }',
    'node_modules/kit/_b.scss': 'b { top: 0 }',
    'node_modules/kit/all.less': 'i { top: 0 }',
    'a.css.scss': '@use "kit"; @use "~kit/b";',
    'b.less': '@import "~kit/all";',
  });
  const files: string[] = [];
  const swaps = await readSwaps([`${folder}/a.css.scss`, `${folder}/b.less`], {
    onFiles: (each) => files.push(...each),
  });
  expect(
    swaps.map(({ stylesheet, text }) => [path.basename(stylesheet), withoutMapComments(text).replace(/\s/g, '')]),
  ).toEqual([
    ['a.css', 'a{top:0;}b{top:0;}'],
    ['b.css', 'i{top:0;}'],
  ]);
  expect(files.map((file) => path.basename(file))).toEqual(['a.css.scss', 'all.scss', '_b.scss', 'b.less', 'all.less']);
});

test.each([
  [
    'main.scss',
    /main\.scss does not compile\.\n {2}\S*parts\/_a\.scss:2:10: Undefined variable\.\n {4}a \{ top: \$no \}$/,
  ],
  ['main.less', /main\.less does not compile\.\n {2}\S*b\.less:1:10: variable @no is undefined/],
  ['parts/_a.scss', /_a\.scss is a partial\. Swap \S*\/main\.scss\./],
  ['b.less', /b\.less is a partial\. Swap \S*\/main\.less\./],
  ['_alone.scss', /is a partial\. Swap the entry that imports it\./],
  ['none.scss', /none\.scss: there is no such file/],
])('%s is refused with its cause', async (file, message) => {
  const folder = withCompilers({
    'main.scss': '@use "parts/a";',
    'parts/_a.scss': '\na { top: $no }',
    'main.less': '@import (once) "b";',
    'b.less': 'b { top: @no }',
    '_alone.scss': '',
  });
  await expect(readSwaps([path.join(folder, file)])).rejects.toThrow(message);
});
