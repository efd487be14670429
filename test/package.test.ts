// The package as users get it: installed elsewhere, and run by the machine's own Node rather than by ours.
import { execFile, execFileSync } from 'node:child_process';
import { cpSync, existsSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, test } from 'vitest';
import { scratchFolder } from './support/scratch.ts';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const INSTALL_LIMIT_MS = 400_000;
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^npm_(?!config_(registry|cache|userconfig))|^NODE$/i.test(name)),
  ),
  // The checkout's own install has filled npm's cache, and asking the registry again about each package takes long.
  npm_config_prefer_offline: 'true',
  PATH: process.env
    .PATH!.split(path.delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .join(path.delimiter),
};
const run = async (cwd: string, program: string, ...args: string[]) =>
  (await promisify(execFile)(program, args, { cwd, env, maxBuffer: 2 ** 26 })).stdout;

/** The files of the working tree that git would keep, with no install and no build. */
function freshCopy() {
  const folder = scratchFolder();
  const files = execFileSync('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], {
    cwd: ROOT,
    encoding: 'utf8',
  });
  for (const file of files.split('\0').filter((name) => name && existsSync(path.join(ROOT, name))))
    cpSync(path.join(ROOT, file), path.join(folder, file));
  return folder;
}

async function expectWorksWhenInstalled(source: string) {
  const cwd = scratchFolder({
    'package.json': '{ "private": true }',
    // It never closes the browser, and must end all the same.
    'use.mjs': `import { audit } from 'check-css';
      import { handler } from 'check-css/functions/orchestrate';
      const request = { urls: [${JSON.stringify(path.join(ROOT, 'docs/demo'))}], selectors: ['input'] };
      console.log((await audit(request)).selectors[0].count, (await handler(request)).selectors[0].count);`,
  });
  await run(cwd, 'npm', 'install', '--no-audit', '--no-fund', source);
  const report = JSON.parse(
    await run(
      cwd,
      'node_modules/.bin/check-css',
      '-s',
      '.btn',
      '-p',
      'out',
      '-f',
      'json',
      path.join(ROOT, 'docs/demo'),
    ),
  );
  expect([report.complete, report.selectors[0].count]).toEqual([true, 5]);
  expect(readFileSync(path.join(cwd, 'out', report.pages[0].screenshots[0])).toString('latin1', 1, 4)).toBe('PNG');
  expect(await run(cwd, 'node', 'use.mjs')).toBe('2 2\n');
  expect(readdirSync(path.join(cwd, 'node_modules')).filter((name) => /aws|cdk|smithy/.test(name))).toEqual([]);
  return cwd;
}

/** The CDK is borrowed from this checkout, since installing it takes long. */
async function expectSynthesizes(cwd: string) {
  for (const name of ['aws-cdk-lib', 'constructs'])
    symlinkSync(path.join(ROOT, 'node_modules', name), path.join(cwd, 'node_modules', name));
  const app = `import { App } from 'aws-cdk-lib'; import { CheckCssStack } from 'check-css/cdk';
    const app = new App({ outdir: 'cdk.out' }); new CheckCssStack(app, 'Mine'); app.synth();`;
  await run(cwd, 'node', '--input-type=module', '--eval', app);
  const files = readdirSync(path.join(cwd, 'cdk.out'), { recursive: true, encoding: 'utf8' }).map((file) =>
    path.basename(file),
  );
  expect(files).toEqual(expect.arrayContaining(['Mine.template.json', 'audit-page.mjs', 'chromium.br']));
}

// One clone serves both, since installing and building it takes long. An install from a git URL packs it in the same way.
describe.skipIf(process.platform === 'win32')('the main job runs', { timeout: INSTALL_LIMIT_MS }, () => {
  test("in a fresh clone by the README's first command, and from its archive, whose construct synthesizes", async () => {
    const folder = freshCopy();
    const readme = readFileSync(path.join(ROOT, 'README.md'), 'utf8');
    const printed = await run(folder, 'sh', '-c', /^npm start .*/m.exec(readme)![0]);
    const plain = (text: string) => text.replace(/127\.0\.0\.1:\d+/g, 'here').replace(/ +/g, ' ');
    expect(plain(printed)).toContain(plain(/```text\n(.*?)```/s.exec(readme)![1]));

    // Packing must build by itself.
    rmSync(path.join(folder, 'dist'), { recursive: true });
    const archive = (await run(folder, 'npm', 'pack', '--silent')).trim();
    await expectSynthesizes(await expectWorksWhenInstalled(path.join(folder, archive)));
  });
});
