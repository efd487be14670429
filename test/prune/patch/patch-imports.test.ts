import { mkdirSync, readFileSync, realpathSync, symlinkSync } from 'node:fs';
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { build } from 'vite';
import { expect, test } from 'vitest';
import { analyseStylesheet } from '../../../lib/css/analyse.ts';
import { makePatch } from '../../../lib/prune/patch/make-patch.ts';
import { patchBytes } from '../../../lib/prune/patch/write-patch.ts';
import { pruneRun } from '../../../lib/prune/prune-run.ts';
import { report, sheet, verdict } from '../../support/reports.ts';
import { scratchFolder } from '../../support/scratch.ts';

/** What stands between « and » must go. The first file is built by Vite, minified and without a map. */
async function expectPatched(marked: Record<string, string>, library: Record<string, string>) {
  const files = [
    ...Object.entries(marked).map(([name, text]) => [name, text.replace(/[«»]/g, '')]),
    ...Object.entries(library).map(([name, text]) => [`node_modules/kit/${name}`, text]),
    ['node_modules/kit/package.json', '{ "name": "kit", "exports": { "./*": "./*", "./css/tabs": "./dist/t.css" } }'],
    ['main.js', `import './${Object.keys(marked)[0]}';`],
  ];
  const root = realpathSync(scratchFolder(Object.fromEntries(files)));
  mkdirSync(path.join(root, 'node_modules'), { recursive: true });
  for (const name of ['sass', 'less'])
    symlinkSync(realpathSync(`node_modules/${name}`), `${root}/node_modules/${name}`);
  const { output }: any = await build({
    root,
    configFile: false,
    logLevel: 'silent',
    css: { preprocessorOptions: { scss: { silenceDeprecations: ['import'] } } },
    build: { write: false, rolldownOptions: { input: `${root}/main.js` } },
  });
  const text = output.find(({ fileName }: any) => fileName.endsWith('.css')).source;
  const analysed = analyseStylesheet(text);
  const rules = analysed.rules.map((rule) => ({
    ...rule,
    selectors: rule.selectors.map(({ selector }) => ({
      selector,
      ...verdict(selector.includes('dead') ? 'unused' : 1),
    })),
  }));
  const judged = sheet('https://a.test/assets/index.css', ...rules);
  const definitions = analysed.definitions!.map((each) => ({
    ...each,
    status: each.name.includes('dead') ? 'unused' : 'used',
    reason: 'rule',
    stylesheet: judged.id,
  }));
  const run: any = {
    report: report({ stylesheets: [judged], definitions }),
    stylesheet: async () => ({ id: judged.id, url: judged.url, text, ...analysed }),
  };
  const patch = await makePatch(run, await pruneRun(run), root, []);
  if (patch.edits.length > 0) execFileSync('git', ['apply'], { cwd: root, input: patchBytes(patch.edits) });
  for (const [name, written] of Object.entries(marked))
    expect(readFileSync(path.join(root, name), 'utf8')).toBe(written.replace(/«[^»]*»/g, ''));
  return patch;
}

test('a Sass part goes if nothing of it is alive or needed', async () => {
  const lines = ['tokens', 'live', '«slider»', 'mixin', 'extended', 'spin', 'ink', 'layer', 'setter', '«last»'];
  const imports = lines.map((line) => line.replace(/^(«?)(\w+)(»?)$/, "$1@import 'kit/$2';\n$3")).join('');
  const { imports: outcome, left } = await expectPatched(
    { 'main.scss': `${imports}.own { @include pad; @extend .dead-base; order: $order }\n` },
    {
      '_tokens.scss': '$order: 1; $spare: 2;',
      '_live.scss': '.live { top: 0 } .dead-kin { top: 1px }',
      '_slider.scss':
        ':root { --dead-gap: 1px } @keyframes dead-slide { to { top: 0 } } @each $n in a, b { .dead-#{$n}:nth-child(even)::before { top: 2px } }',
      '_mixin.scss': '@mixin pad { padding: 0 } .dead-pad { top: 3px }',
      '_extended.scss': '.dead-base { top: 4px }',
      '_spin.scss': '@keyframes spin { to { top: 0 } } .dead-spin { top: 5px }',
      '_ink.scss': ':root { --ink: red } .dead-ink { top: 6px }',
      '_layer.scss': '@layer first { .dead-layer { top: 7px } }',
      '_setter.scss': '$order: 2; .dead-setter { top: 8px }',
      '_last.scss': '@media print { .dead-last { top: 9px } }',
    },
  );
  expect(outcome?.deleted).toEqual([
    { place: 'main.scss:3', address: 'kit/slider', selectorCount: 2 },
    { place: 'main.scss:10', address: 'kit/last', selectorCount: 1 },
  ]);
  expect(left.map(({ selector }) => selector)).not.toContain('.dead-last');
});

test('a module goes, unless its members are used', async () => {
  await expectPatched(
    { 'main.scss': "@use 'kit/a';\n«@use 'kit/b';\n»@use 'kit/c';\n\n.own { top: c.$top }\n" },
    { '_a.scss': '.a { top: 0 }', '_b.scss': '.dead-b { top: 1px }', '_c.scss': '$top: 2px; .dead-c { top: 3px }' },
  );
});

test('a Less part goes, unless a rule of it is a mixin', async () => {
  await expectPatched(
    { 'main.less': "«@import 'kit/a.less';\n»@import 'kit/b.less';\n.own { .dead-b(); left: 0 }\n" },
    { 'a.less': '.dead-a { top: 0 }', 'b.less': '.dead-b { top: 1px }' },
  );
});

test('plain CSS goes, also by the exports of its package', async () => {
  await expectPatched(
    { 'main.css': "«@import 'kit/a.css';\n@import 'kit/css/tabs';\n»@import 'kit/b.css';\n.own { left: 0 }\n" },
    {
      'a.css': '.dead-a { top: 0 }',
      'dist/t.css': '.dead-t { top: 2px }',
      'b.css': "@import './c.css';\n.dead-b { top: 1px }",
      'c.css': 'p { top: 0 }',
    },
  );
});

test('an entry that was not audited keeps its imports, and those of the partials that it shares', async () => {
  await expectPatched(
    {
      'main.scss': "«@import 'kit/a';\n»@import 'shared';\n.own { left: 0 }\n",
      '_shared.scss': "@import 'kit/b';\n",
      'admin.scss': "@import 'shared';\n.admin { left: 0 }\n",
      'email.scss': "@import 'kit/a';\n",
    },
    { '_a.scss': '.dead-a { top: 0 }', '_b.scss': '.dead-b { top: 1px }' },
  );
});
