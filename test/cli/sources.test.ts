import { readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { serveApi } from '../support/service.ts';
import { html, serve } from '../support/site.ts';
import { SHOP, SHOP_SOURCES, SHOP_VERDICTS, verdictsIn } from '../support/sources.ts';

const reportIn = (folder: string) => JSON.parse(readFileSync(path.join(folder, 'report.json'), 'utf8'));

test('sources keep what a server sends later, here and on a service, and no secret is stored', async () => {
  const site = await serve(SHOP);
  const api = await serveApi([site.origin]);
  const cwd = scratchFolder(SHOP_SOURCES);
  const audit = (...args: string[]) => runCommand([`${site.origin}/shop`, '--source', 'app', ...args], { cwd });
  const [here, there] = [await audit('-p', 'here'), await audit('-p', 'there', '--remote', api.url)];
  expect([here.exit, there.exit]).toEqual([0, 0]);

  const report = reportIn(path.join(cwd, 'here'));
  expect(verdictsIn(report)).toEqual(SHOP_VERDICTS);
  expect([report.sourceFileCount, report.warnings]).toEqual([2, []]);
  expect(report.classes.find(({ name }: any) => name === 'alert-danger').sources).toEqual([
    { file: 'app/views.py', line: 2, pattern: 'alert-*' },
  ]);
  const remote = reportIn(path.join(cwd, 'there'));
  expect([verdictsIn(remote), remote.classes]).toEqual([SHOP_VERDICTS, report.classes]);

  const stored = readdirSync(cwd, { recursive: true, encoding: 'utf8' }).filter((file) => /\.(json|html)$/.test(file));
  for (const file of stored) expect(readFileSync(path.join(cwd, file), 'utf8'), file).not.toMatch(/hush/);

  // The stored run answers without the files.
  rmSync(path.join(cwd, 'app'), { recursive: true });
  const { stdout } = await runCommand(['report', 'there', '-s', '.errors'], { cwd });
  expect(stdout).toContain('app/form.html:2');
});

test('-s judges a class on the sources, and lists where they write it', async () => {
  const site = await serve(SHOP);
  const args = [`${site.origin}/shop`, '-s', '.errors', '--source', 'app', '-f', 'json'];
  const { stdout } = await runCommand(args, { cwd: scratchFolder(SHOP_SOURCES) });
  expect(JSON.parse(stdout).selectors).toMatchObject([
    { status: 'possible', reason: 'source', sources: [{ file: 'app/form.html', line: 2 }] },
  ]);
});

test('without sources, the summary and prune warn of a form that a server answers', async () => {
  const site = await serve(SHOP);
  const cwd = scratchFolder();
  const audited = await runCommand([`${site.origin}/shop`, '-p', 'out'], { cwd });
  const pruned = await runCommand(['prune', 'out', '--out', 'pruned', '--no-verify'], { cwd });
  expect(reportIn(path.join(cwd, 'out')).reach).toMatchObject({ isWhole: false, reasons: [{ code: 'form' }] });
  for (const { stdout, stderr } of [audited, pruned]) expect(stdout + stderr).toContain('--source');
});

test('a class that no source writes is named, and its kin are kept, here and on a service', async () => {
  const site = await serve({
    '/': html('<link rel=stylesheet href=s.css><a class=pager-next>2</a>'),
    '/s.css': '.pager-next{top:0} .pager-gap{top:0} .relic{top:0}',
  });
  const api = await serveApi([site.origin]);
  const cwd = scratchFolder(SHOP_SOURCES);
  for (const where of [[], ['--remote', api.url]]) {
    const { stdout } = await runCommand([site.origin, '--source', 'app', '-f', 'json', ...where], { cwd });
    const report = JSON.parse(stdout);
    const kept = `possible source ${site.origin}/:1 guess`;
    expect(verdictsIn(report)).toEqual({ '.pager-next': 'used', '.pager-gap': kept, '.relic': 'unused' });
    expect(report.classes[0]).toMatchObject({ name: 'pager-gap', status: 'possible', probablyUnused: true });
    expect(report.warnings).toEqual([
      { code: 'source-unexplained', message: expect.stringContaining(': .pager-next.') },
    ]);
  }
});

test('a counted selector is kept as the kin of a class that no source writes', async () => {
  const site = await serve({ '/': html('<a class=pager-next>2</a>') });
  const args = [site.origin, '--source', 'app', '-s', '.pager-gap', '-s', '.relic', '-f', 'json'];
  const { stdout } = await runCommand(args, { cwd: scratchFolder(SHOP_SOURCES) });
  expect(JSON.parse(stdout).selectors).toMatchObject([{ status: 'possible', reason: 'source' }, { status: 'unused' }]);
});

test("a service, which lacks the project's stylesheets, calls no variable unused that they may read", async () => {
  const site = await serve({ '/': html('<link rel=stylesheet href=s.css>'), '/s.css': ':root{--ink:red;--old:0}' });
  const api = await serveApi([site.origin]);
  const cwd = scratchFolder({ 'app/admin.html': '<p class=x>', 'app/admin.css': '.x{color:var(--ink)}' });
  const statuses = async (...where: string[]) => {
    const { stdout } = await runCommand([site.origin, '--source', 'app', '-f', 'json', ...where], { cwd });
    return JSON.parse(stdout).definitions.map(({ status, evidence }) => evidence?.strength ?? status);
  };
  expect(await statuses()).toEqual(['name', 'unused']);
  expect(await statuses('--remote', api.url)).toEqual(['guess', 'guess']);
});
