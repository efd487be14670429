import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { runCommand, startCommand } from '../support/command.ts';
import { scratchFolder } from '../support/scratch.ts';
import { freePort, gate, serveApi } from '../support/service.ts';
import { html, serve } from '../support/site.ts';

const token = 'a-token-of-good-length';
const env = { CHECK_CSS_TOKEN: token };

test('--remote prints and keeps what the plain command does', async () => {
  const site = await serve({ '/a': html('<p class=k>one<p class=k>two') });
  const api = await serveApi([site.origin], { token });
  const outcomeWith = async (...more: string[]) => {
    const cwd = scratchFolder({ 'list.txt': `${site.origin}/a\n${site.origin}/missing\n` });
    const ended = await runCommand(['-s', '.k', '-p', 'out', '--urls', 'list.txt', ...more], { cwd, env });
    const report = JSON.parse(readFileSync(path.join(cwd, 'out/report.json'), 'utf8'));
    return { ...ended, report, picture: readFileSync(path.join(cwd, 'out', report.pages[0].screenshots[0])) };
  };
  const [local, remote] = [await outcomeWith(), await outcomeWith('--remote', api.url)];
  expect(remote).toEqual(local);
  expect([remote.exit, remote.report.selectors[0].count]).toEqual([3, 2]);
  expect((await api.client.list()).audits).toHaveLength(1);
});

test('what a service cannot do is named, with exit status 2', async () => {
  const site = await serve({});
  const api = await serveApi([site.origin], { token });
  const cwd = scratchFolder({ 'page.html': html('') });
  const cases: [string[], RegExp, Record<string, string>?][] = [
    [[api.url, 'page.html'], /page.html" is on this machine/],
    [[api.url, site.origin, '-b', 'firefox', '--no-sandbox'], /only chrome[^]*sandbox/],
    [[api.url, site.origin, '-s', 'a['.repeat(2)], /is not a valid selector/],
    [[api.url, site.origin], /CHECK_CSS_TOKEN/, { CHECK_CSS_TOKEN: 'wrong' }],
    [[`127.0.0.1:${await freePort()}`, site.origin], /No check-css service answers/],
  ];
  for (const [args, message, other = env] of cases) {
    const ended = await runCommand(['--remote', ...args], { cwd, env: other });
    expect(ended).toMatchObject({ exit: 2, stderr: expect.stringMatching(message) });
  }
});

test('Ctrl-C cancels the audit on the service, and reports the pages so far', async () => {
  const held = gate();
  const site = await serve({ '/a': html('<p class=k>'), '/b': held.route });
  const api = await serveApi([site.origin]);
  const pages = [`${site.origin}/a`, `${site.origin}/b`];
  const { child, ended } = startCommand([
    '--remote',
    api.url,
    '-s',
    '.k',
    '-f',
    'json',
    '--concurrency',
    '1',
    ...pages,
  ]);
  await held.reached();
  child.kill('SIGINT');
  const { exit, stdout } = await ended;
  expect([exit, JSON.parse(stdout).selectors[0].count]).toEqual([3, 1]);
  expect((await api.client.list()).audits[0].status).toBe('cancelled');
});

test('Ctrl-C before the service has answered says that the audit may have started', async () => {
  const held = gate();
  const { origin } = await serve({ '/audits': held.route });
  const { child, ended } = startCommand(['--remote', origin, origin]);
  await held.reached();
  child.kill('SIGINT');
  expect(await ended).toMatchObject({
    exit: 3,
    stderr: expect.stringMatching(/\nStopped before the service answered, so the audit may have started there\.\n$/),
  });
});

test('fetch waits for a run, and report, diff and prune work on it', async () => {
  const site = await serve({
    '/': html('<link rel=stylesheet href=a.css><p class=k>'),
    '/a.css': '.k{top:0}.dead{top:0}',
  });
  const api = await serveApi([site.origin], { token });
  const cwd = scratchFolder();
  const command = (...args: string[]) => runCommand(args, { cwd, env });
  const { id } = await api.client.start({ urls: [site.origin] });
  expect(await command('fetch', api.url, id)).toMatchObject({ exit: 0, stderr: `Fetched 1 page into ${id}.\n` });
  expect(JSON.parse((await command('report', id, '-f', 'json')).stdout)).toEqual(await api.client.report(id));
  expect((await command('diff', id, id)).exit).toBe(0);
  expect(await command('prune', id, '--out', 'pruned', '--no-verify', '--whole-site')).toMatchObject({
    exit: 0,
    stdout: expect.stringContaining('a.css'),
  });

  const unknown = await command('fetch', api.url, 'nightly', id);
  expect(unknown).toMatchObject({ exit: 2, stderr: expect.stringContaining('There is no audit "nightly"') });
  expect((await command('report', id)).exit).toBe(0);
});

test('a run that audits no page fails and keeps its report, and doctor says why', async () => {
  const site = await serve({ '/': { status: 403 } });
  const api = await serveApi([site.origin]);
  const remote = await runCommand(['--remote', api.url, '-s', 'p', '-f', 'json', site.origin]);
  expect([remote.exit, JSON.parse(remote.stdout).pages[0].error.code]).toEqual([3, 'http-error']);
  expect((await api.client.list()).audits).toMatchObject([
    { status: 'failed', complete: false, error: { code: 'no-pages' } },
  ]);

  expect(await runCommand(['doctor', api.url, site.origin])).toMatchObject({
    exit: 1,
    stdout: expect.stringMatching(
      /\nfailed +Loading the page\n +The server answered 403.*\(http-error\)\n +If it opens for you, a firewall/,
    ),
  });
});
