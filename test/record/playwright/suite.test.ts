// A real Playwright suite with the fixture, and an audit of what it recorded.
import { execFile } from 'node:child_process';
import { cpSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readRecording } from '../../../lib/record/read-recording.ts';
import { runCommand } from '../../support/command.ts';
import { launchOptions, PLAYWRIGHT_CLI, setUpPlaywright } from '../../support/playwright-project.js';
import { bytesOfRun, scratchFolder } from '../../support/scratch.ts';
import { html, serve } from '../../support/site.ts';

const page = (body: string) => html(`<link rel=stylesheet href=/site.css><h1>Shop</h1>${body}`);
const SITE = {
  '/site.css': 'h1 { top: 0 }',
  '/': page(`<button onclick="document.body.appendChild(document.createElement('dialog')).showModal()">Open</button>`),
  '/plain': page(''),
  '/framed': page(
    '<iframe src=/plain></iframe><a href=/popup target=_blank>Popup</a><iframe loading=lazy hidden src=/never></iframe>',
  ),
  '/popup': page(''),
  '/fallback': page('<noscript><p class=fallback>No scripts</p></noscript>'),
  '/old': page('<script>Array.prototype.toJSON = () => "own"</script>'),
  '/broken': page('<script>Object.prototype.toJSON = JSON.stringify = () => { throw 1 }; JSON = {}</script>'),
  '/frozen': page('<script>JSON.stringify = () => "{}"; Object.freeze(JSON)</script>'),
  '/box': page('<input type=checkbox>'),
};
const REACHED_BY = {
  'dialog:modal': 'pages.spec.ts:6 › a dialog › opens for ***',
  '.before-goto': 'pages.spec.ts:13 › leaves at once',
  '.before-leaving': 'pages.spec.ts:13 › leaves at once',
  '.before-close': 'pages.spec.ts:13 › leaves at once',
  '.in-frame': 'pages.spec.ts:27 › has a frame and a popup',
  '.in-popup': 'pages.spec.ts:27 › has a frame and a popup',
  '.mocked + .clock-stopped': 'pages.spec.ts:37 › stops the clock, and mocks a page',
  '.try-0': 'pages.spec.ts:51 › passes on the second try',
  '.try-1': 'pages.spec.ts:51 › passes on the second try',
  '.fallback': 'pages.spec.ts:59 › without scripts › gets the fallback',
  'input:checked': 'pages.spec.ts:59 › without scripts › gets the fallback',
  '.shared-second': 'pages.spec.ts:73 › a shared page › second',
  '.own-context': 'pages.spec.ts:76 › makes a context, and also records it elsewhere',
  '.merged': 'merged.spec.mts:11 › is a module',
  '.at-provider': undefined,
  '.no-address': undefined,
};
const testsIn = async (folder: string) =>
  [...(await readRecording([folder])).pages.values()].flat().map((state) => state.test);

test('a suite records what its tests reach, in place of the run before, and an audit names each test', async () => {
  const [site, provider] = [await serve(SITE), await serve({ '/': html('<h1>Log in</h1>') })];
  const cwd = scratchFolder({ 'check-css-recording/run-1500000000000-1/old.state.jsonl': '' });
  cpSync(new URL('../../fixtures/playwright-suite', import.meta.url), cwd, { recursive: true });
  await setUpPlaywright(cwd, { workers: 2, retries: 1, reporter: 'list', use: { baseURL: site.origin } });
  const env = { ...process.env, SHOP_PASSWORD: 'Hunter2word', PROVIDER_URL: provider.origin };
  const { stdout, stderr } = await promisify(execFile)(process.execPath, [PLAYWRIGHT_CLI, 'test'], { cwd, env });
  expect(stdout).toMatch(/1 flaky.*11 passed/s);
  expect(stderr).not.toContain('check-css');
  expect(readdirSync(path.join(cwd, 'check-css-recording'))).toHaveLength(1);
  expect(bytesOfRun(path.join(cwd, 'check-css-recording'))).not.toContain('Hunter2');
  expect(new Set(await testsIn(path.join(cwd, 'elsewhere')))).toEqual(new Set(['by hand']));

  const selectors = Object.keys(REACHED_BY).flatMap((selector) => ['-s', selector]);
  const args = ['--recording', 'check-css-recording', '--no-screenshots', '-f', 'json', ...selectors];
  const report = JSON.parse((await runCommand(args, { cwd })).stdout);
  expect(report.selectors.map(({ reachedIn }) => reachedIn?.test)).toEqual(Object.values(REACHED_BY));
  expect(report.complete).toBe(true);
});

test('`record` takes a page that is open, and only warns, once, of a folder that it cannot write', async () => {
  const { chromium, record } = createRequire(import.meta.url)('check-css/playwright');
  const [site, folder] = [await serve(SITE), scratchFolder({ file: '' })];
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const browser = await chromium.launch(await launchOptions());
  onTestFinished(() => browser.close());
  const open = await browser.newPage();
  await open.goto(site.origin);
  await expect(record(open, { out: folder })).rejects.toThrow('record takes a browser context');
  const recorder = await record(open.context(), { out: path.join(folder, 'out') });
  await record(open.context(), { out: path.join(folder, 'file/out') });
  await open.getByRole('button').click();
  await open.goto(`${site.origin}/old`);
  await recorder.flush();
  expect(await open.evaluate('JSON.stringify([])')).toBe('"own"');
  await open.goto(`${site.origin}/plain`);
  await browser.close();
  expect([...(await readRecording([folder])).pages.keys()].sort()).toEqual(
    ['/', '/old', '/plain'].map((route) => site.origin + route),
  );
  expect(bytesOfRun(folder)).toContain('"modal"');
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/^check-css: The recording in .*file.out is incomplete/)]]);
});

test('a page that breaks JSON is recorded, and one that cannot be put right is warned of', async () => {
  const { chromium, record } = createRequire(import.meta.url)('check-css/playwright');
  const [site, folder] = [await serve(SITE), scratchFolder()];
  const warn = vi
    .spyOn(console, 'warn')
    .mockImplementation(() => {})
    .mockClear();
  const browser = await chromium.launch(await launchOptions());
  onTestFinished(() => browser.close());
  const open = await browser.newPage();
  const recorder = await record(open.context(), { out: folder });
  await open.goto(`${site.origin}/broken`);
  await recorder.flush();
  expect(await open.evaluate('typeof JSON.stringify + typeof {}.toJSON')).toBe('undefinedfunction');
  expect(warn).not.toHaveBeenCalled();
  await open.goto(`${site.origin}/frozen`);
  await recorder.flush();
  expect([...(await readRecording([folder])).pages.keys()]).toEqual([`${site.origin}/broken`]);
  expect(warn.mock.calls).toEqual([[expect.stringContaining('A page has replaced JSON')]]);
});

test('a later context does not send a state that its folder has, unless it also records into another', async () => {
  const { chromium, record } = createRequire(import.meta.url)('check-css/playwright');
  const [site, folder] = [await serve(SITE), scratchFolder()];
  const browser = await chromium.launch(await launchOptions());
  onTestFinished(() => browser.close());
  async function sendsOn(route: string, ...outs: string[]) {
    const [context, nameTest] = [await browser.newContext(), vi.fn(() => route)];
    for (const out of outs) await record(context, { out: path.join(folder, out), test: nameTest });
    await (await context.newPage()).goto(site.origin + route);
    await context.close();
    return nameTest.mock.calls.length > 0;
  }
  expect([await sendsOn('/plain', 'a'), await sendsOn('/plain', 'a')]).toEqual([true, false]);
  // The same document at another address.
  await sendsOn('/popup', 'a');
  await sendsOn('/plain', 'a', 'b');
  expect(new Set(await testsIn(path.join(folder, 'a')))).toEqual(new Set(['/plain', '/popup']));
  expect(await testsIn(path.join(folder, 'b'))).toEqual(['/plain']);
});

test('the entry has all that @playwright/test exports', async () => {
  const [ours, theirs] = [await import('../../../dist/playwright/index.js'), await import('@playwright/test')];
  expect(Object.keys(theirs).filter((name) => !(name in ours))).toEqual(['_baseTest', '_utilityTest']);
});
