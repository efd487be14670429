import { once } from 'node:events';
import net from 'node:net';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { bind } from '../../../lib/network/bind.ts';
import { readRecording, readState } from '../../../lib/record/read-recording.ts';
import { runCommand, startCommand } from '../../support/command.ts';
import { launchPuppeteer } from '../../support/puppeteer.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { until } from '../../support/service.ts';
import { html, serve } from '../../support/site.ts';

const node = (code: string) => ['--', process.execPath, '-e', code];

test('the command gets the address and our input, and its exit status is ours', async () => {
  const { origin } = await serve({ '/shop/a.txt': 'from the site' });
  const code = `fetch(process.env.CHECK_CSS_URL + '/a.txt').then(async (answer) => {
    console.log(await answer.text(), fs.readFileSync(0, 'utf8'));
    process.exit(7);
  })`;
  const args = ['record', `${origin}/shop`, '--out', 'rec', ...node(code)];
  const { exit, stdout, stderr } = await runCommand(args, { cwd: scratchFolder(), input: 'typed' });
  expect([exit, stdout]).toEqual([7, 'from the site typed\n']);
  expect(stderr).toMatch(/^Nothing was recorded. The tests must open the address in CHECK_CSS_URL/);
});

test('a signal reaches the command', async () => {
  const args = [
    'record',
    (await serve({})).origin,
    '--out',
    'rec',
    ...node('console.log(1); setTimeout(() => {}, 20000)'),
  ];
  const { child, ended } = startCommand(args, { cwd: scratchFolder() });
  await once(child.stdout, 'data');
  child.kill('SIGTERM');
  expect((await ended).exit).toBe(143);
});

test('bad usage is named before any test runs', async () => {
  const [{ origin }, busy] = [await serve({}), await serve({})];
  const cwd = scratchFolder({ file: '' });
  const cases: [string[], RegExp][] = [
    [[origin, '--out', 'rec', '--', 'no-such-program'], /Cannot start "no-such-program": there is no such program/],
    [['--out', 'rec', '--', 'npm', 'test'], /"npm" is no http or https URL/],
    [[origin, ...node('console.log(1)')], /--out/],
    [[origin, '--out', 'file/rec', ...node('console.log(1)')], /file\/rec/],
    [[origin, '--out', 'rec', '--port', new URL(busy.origin).port, ...node('console.log(1)')], /is in use/],
  ];
  const results = await Promise.all(cases.map(([args]) => runCommand(['record', ...args], { cwd })));
  expect(results).toMatchObject(
    cases.map(([, message]) => ({ exit: 2, stdout: '', stderr: expect.stringMatching(message) })),
  );
});

test("without a command it records until Ctrl-C, under the site's own addresses", async () => {
  const { origin } = await serve({ '/a': html('<p class=a>') });
  const cwd = scratchFolder();
  const { child, ended } = startCommand(['record', origin, '--out', 'rec'], { cwd });
  const address = String((await once(child.stdout, 'data'))[0]).trim();
  const browser = await launchPuppeteer();
  onTestFinished(() => browser.close());
  await (await browser.newPage()).goto(`${address}/a`);
  child.kill('SIGINT');
  const { exit, stderr } = await ended;
  expect([exit, stderr]).toEqual([0, expect.stringContaining(`1 new state on 1 page: ${origin}/a\n`)]);
  expect([...(await readRecording([path.join(cwd, 'rec')])).pages.keys()]).toEqual([`${origin}/a`]);
});

test('a port error advises no option that the command lacks', async () => {
  const server = net.createServer();
  server.listen = () => (
    queueMicrotask(() => server.emit('error', Object.assign(new Error(), { code: 'EPERM' }))),
    server
  );
  const address = { host: '127.0.0.1', port: 0 };
  await expect(bind(server, address)).rejects.toThrow('(EPERM). Choose another port with -p');
  await expect(bind(server, { ...address, hostOption: '--host' })).rejects.toThrow('Check --host.');
});

test('the last state before the browser closes is kept, and a killed recorder leaves it usable', async () => {
  const { origin } = await serve({ '/': html('<p class=first>') });
  const cwd = scratchFolder();
  const { child, ended } = startCommand(['record', origin, '--out', 'rec'], { cwd });
  const address = String((await once(child.stdout, 'data'))[0]).trim();
  const browser = await launchPuppeteer();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  await page.goto(address);
  await page.evaluate(`document.querySelector('p').className = 'last'`);
  await page.waitForSelector('.last');
  await browser.close();
  await until(async () => {
    const recording = await readRecording([path.join(cwd, 'rec')]).catch(() => undefined);
    const states = [...(recording?.pages.values() ?? [])].flat().map(({ file }) => readState(file));
    return JSON.stringify(await Promise.all(states)).includes('"last"') || undefined;
  });
  child.kill('SIGKILL');
  await ended;
  const { exit, stdout } = await runCommand(['--recording', 'rec', '-s', '.last', '-f', 'json'], { cwd });
  expect([exit, JSON.parse(stdout)]).toMatchObject([0, { complete: true, selectors: [{ count: 1 }] }]);
});
