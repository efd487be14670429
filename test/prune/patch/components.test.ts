import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runCommand } from '../../support/command.ts';
import { scratchFolder } from '../../support/scratch.ts';

const PACKAGES = realpathSync(path.join(import.meta.dirname, '../../../node_modules'));

/** What stands between « and » is to go. */
const PROJECT = {
  '.gitignore': 'node_modules\n/dist\n/run\n',
  'package.json': '{ "type": "module" }',
  'vite.config.js': "import vue from '@vitejs/plugin-vue';\nexport default { plugins: [vue()] };\n",
  'index.html': '<!doctype html><div id="app"></div><script type="module" src="/src/main.js"></script>',
  'src/main.js': `import { createApp } from 'vue';
import './global.css';
import App from './App.vue';
createApp(App).mount('#app');
`,
  'src/global.css': 'body { margin: 0; }\n«.old-ribbon { top: 1px; }\n»',
  'src/App.vue': `<script setup>
import Card from './Card.vue';
import Note from './Note.vue';
import tiles from './tiles.module.css';
</script>

<template>
  <main class="shell"><Card /><Note /><p :class="[tiles.tile, tiles.hook]">é</p></main>
</template>

<style scoped>
«.old-drawer { left: 2px; }

».shell«, .old-frame» { padding: 3px; }
«.shell :deep(.old-inner) { right: 4px; }
:deep(.old-twin) { right: 4px; }
.shell .old-joined { float: left; }
».shell p { float: left; }
</style>
`,
  'src/Card.vue': `<template><p class="panel shared-live">Card</p></template>

<style scoped lang="scss">
@use 'shared';

.panel {
  color: red;
«
  &__old-badge { bottom: 5px; }
»}
</style>
«
<style lang="less">
.old-sticker { .old-pin { width: 6px; } }
</style>
»`.replaceAll('\n', '\r\n'),
  'src/Note.vue': '<template><p>Note</p></template>\n«\n<style scoped>\n.old-margin { height: 7px; }\n</style>\n»',
  'src/_shared.scss': '.shared-live { order: 1; }\n.only-unshown { order: 2; }\n',
  'src/Unshown.vue': `<template><p /></template>
<style scoped lang="scss">
@use 'shared';
.old-margin { z-index: 8; }
</style>
`,
  'src/tiles.module.css': `@value gap: 9px;
.ground { color: blue; }
.tile { composes: ground; margin: gap; }
.hook .oldChild { top: 0; }
«.oldGrip { cursor: move; }
»`,
};

const mapTexts = (change: (text: string) => string) =>
  Object.fromEntries(Object.entries(PROJECT).map(([name, text]) => [name, change(text)]));

test('patches the components of a Vite project, which then builds', { timeout: 120_000 }, async () => {
  const cwd = scratchFolder(mapTexts((text) => text.replace(/[«»]/g, '')));
  symlinkSync(PACKAGES, path.join(cwd, 'node_modules'));
  function build() {
    const args = [path.join(PACKAGES, 'vite/bin/vite.js'), 'build', '--configLoader', 'native'];
    execFileSync(process.execPath, args, { cwd, stdio: 'pipe', env: { ...process.env, NODE_ENV: 'production' } });
    const name = readdirSync(path.join(cwd, 'dist/assets')).find((each) => each.endsWith('.css'));
    return readFileSync(path.join(cwd, 'dist/assets', name!), 'utf8');
  }
  expect(build()).toContain('old-drawer');
  const audit = await runCommand(['dist', '--source', 'src', '-p', 'run', '--no-screenshots'], { cwd });
  expect(audit.exit, audit.stderr).toBe(0);
  const prune = await runCommand(['prune', 'run', '--patch', 'dead.patch'], { cwd });
  expect(prune.exit, prune.stdout + prune.stderr).toBe(0);
  execFileSync('git', ['apply', 'dead.patch'], { cwd });

  const patched = Object.keys(PROJECT).map((name) => [name, readFileSync(path.join(cwd, name), 'utf8')]);
  expect(Object.fromEntries(patched), prune.stdout).toEqual(mapTexts((text) => text.replace(/«[^»]*»/g, '')));
  expect(prune.stdout).toContain('Compiled src/Card.vue with sass');
  expect(prune.stdout).toContain('src/_shared.scss is also built into src/Unshown.vue');
  expect(prune.stdout).toContain('is all that defines .hook, which the code uses');
  const css = build();
  expect(css).not.toMatch(/old-|oldGrip/);
  expect(css).toContain('_ground_');
});

test('leaves a file that git ignores alone', async () => {
  const cwd = scratchFolder({
    '.gitignore': '/site\n',
    'site/index.html': '<!doctype html><link rel=stylesheet href=s.css><p class=here>',
    'site/s.css': '.relic { top: 0 }\n',
  });
  await runCommand(['site', '-p', 'run', '--no-screenshots'], { cwd });
  const { stdout, exit } = await runCommand(['prune', 'run', '--patch', 'dead.patch'], { cwd });
  expect([exit, readFileSync(path.join(cwd, 'dead.patch'), 'utf8')]).toEqual([0, '']);
  expect(stdout).toContain('site/s.css is ignored by git. Audit with --source');
});

test('checks in the browser what a build put into the HTML', async () => {
  const cwd = scratchFolder({
    'dist/index.html':
      '<!doctype html><style>.here[data-astro-cid-abcd1234]{top:0}.gone[data-astro-cid-abcd1234]{left:1px}</style><p class=here data-astro-cid-abcd1234>',
    'src/Page.astro': '<p class="here"></p>\n<style>\n  .here { top: 0 }\n  .gone { left: 1px }\n</style>\n',
  });
  const prune = () => runCommand(['prune', 'run', '--patch', 'dead.patch'], { cwd });
  await runCommand(['dist', '--source', 'src', '-p', 'run', '--no-screenshots'], { cwd });
  const { stdout } = await prune();
  expect(stdout).toContain('Verified');
  expect(stdout).not.toContain('could not be swapped');
  expect(readFileSync(path.join(cwd, 'dead.patch'), 'utf8').match(/^-  .*/gm)).toEqual(['-  .gone { left: 1px }']);

  const file = path.join(cwd, 'run/report.json');
  const report = JSON.parse(readFileSync(file, 'utf8'));
  report.stylesheets[0].rules[0].selectors[0].status = 'unused';
  writeFileSync(file, JSON.stringify(report));
  expect(await prune()).toMatchObject({ exit: 1, stdout: expect.stringContaining('top: 0px → auto') });
});

test("tells one component's dead class from another's live one, also in Angular's scripts", async () => {
  const component = (rules: string) => `@Component({\n  template: '',\n  styles: \`\n${rules}  \`,\n})\nclass A {}\n`;
  const style = (id: number, rules: string) => `<style>${rules.replaceAll('{', `[_ngcontent-ng-c${id}]{`)}</style>`;
  const cwd = scratchFolder({
    'dist/index.html': `<!doctype html>${style(1, 'p.title{top:0}')}${style(2, 'b{order:1}i.title{left:0}')}${style(3, 'u{order:2}i.title{right:0}')}
      <p class=title _ngcontent-ng-c1></p><b _ngcontent-ng-c2></b><u _ngcontent-ng-c3></u><i class=title _ngcontent-ng-c3></i>`,
    'src/one.ts': component('    p.title { top: 0 }\n'),
    'src/two.ts': component('    b { order: 1 }\n    i.title { left: 0 }\n'),
    'src/three.ts': component('    u { order: 2 }\n    i.title { right: 0 }\n'),
  });
  await runCommand(['dist', '--source', 'src', '-p', 'run', '--no-screenshots', '--whole-site'], { cwd });
  const file = path.join(cwd, 'run/report.json');
  const report = JSON.parse(readFileSync(file, 'utf8'));
  const selectors = report.stylesheets.flatMap(({ rules }) => rules.flatMap((rule) => rule.selectors));
  selectors.find(({ selector }) => selector === 'i.title[_ngcontent-ng-c2]').status = 'unused';
  writeFileSync(file, JSON.stringify(report));
  const { stdout } = await runCommand(['prune', 'run', '--patch', 'dead.patch', '--no-verify'], { cwd });
  expect(readFileSync(path.join(cwd, 'dead.patch'), 'utf8').match(/^-.*/gm), stdout).toEqual([
    '--- a/src/two.ts',
    '-    i.title { left: 0 }',
  ]);
});
