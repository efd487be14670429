import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { createClient } from '../../../lib/http/client.ts';
import { runCommand } from '../../support/command.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { everythingIn, freePort, gate, startServer, until } from '../../support/service.ts';
import { html, serve } from '../../support/site.ts';

test('bad settings are named, with exit status 2, and nothing is written', async () => {
  const taken = new URL((await serve({})).origin).port;
  const port = await freePort();
  const schedules = { nightly: { cron: '61 * * * *', timeZone: 'Mars/Base', request: { urls: ['./site'] } } };
  const cwd = scratchFolder({ 'bad.json': JSON.stringify({ schedules }) });
  const cases: [string[], RegExp][] = [
    [['-p', 'fred'], /--port.*"fred"/],
    [['-p', '100000'], /--port.*100000/],
    [['-p', taken], new RegExp(`Port ${taken} is in use`)],
    [['-p', port, '--allow-host', 'http://a'], /"http:\/\/a" is not a host/],
    [['-p', port, '--data', 'bad.json'], /Cannot keep audits in bad.json/],
    [['-p', port, '--config', 'bad.json'], /nightly.cron: "61[^]*Mars\/Base[^]*nightly.request.urls\[0\]/],
  ];
  for (const [args, message] of cases) {
    expect(await runCommand(['start', ...args], { cwd })).toMatchObject({
      exit: 2,
      stderr: expect.stringMatching(message),
    });
  }
  expect(readdirSync(cwd)).toEqual(['bad.json']);
});

test('an audit goes on after kill -9 and after stop, and its secrets are never readable on disk', async () => {
  const [second, third] = [gate(), gate()];
  const site = await serve({ '/1': html('<p class=k>'), '/2': second.route, '/3': third.route });
  const [port, cwd, state] = [await freePort(), scratchFolder(), scratchFolder()];
  const env = { XDG_STATE_HOME: state, TMPDIR: scratchFolder(), CHECK_CSS_TOKEN: 'a-token-of-good-length' };
  const start = () => startServer(['-p', port, '--allow-host', new URL(site.origin).host], { cwd, env });
  const client = createClient({ url: `127.0.0.1:${port}`, token: env.CHECK_CSS_TOKEN });

  const killed = await start();
  const { id } = await client.start({
    urls: [1, 2, 3].map((name) => `${site.origin.replace('//', '//me:hush-url@')}/${name}`),
    selectors: ['.k'],
    headers: { 'x-key': 'hush-header' },
    cookies: { session: 'hush-cookie' },
    storageState: { cookies: [{ name: 'state', value: 'hush-state', domain: 'example.test' }] },
    steps: [{ type: 'input', text: 'hush-typed', optional: true }],
    concurrency: 1,
  });
  await second.reached();
  await until(async () => (await client.files(id)).some((file) => file.includes('/pages/')));
  expect(everythingIn(cwd) + JSON.stringify(await client.list())).not.toContain('hush');
  killed.child.kill('SIGKILL');
  await once(killed.child, 'exit');
  expect(await runCommand(['stop', '-p', port])).toMatchObject({
    exit: 0,
    stderr: expect.stringMatching(/^No check-css/),
  });

  second.open();
  const stopped = await start();
  const waiting = client.wait(id);
  await third.reached();
  expect((await runCommand(['start', '-p', port], { cwd })).stderr).toContain(`Port ${port} is in use`);
  expect(await runCommand(['stop', '-p', port])).toMatchObject({ exit: 0, stderr: expect.stringMatching(/^Stopped/) });
  await expect(fetch(`http://127.0.0.1:${port}/health`)).rejects.toThrow('fetch failed');
  expect((await stopped.ended).exit).toBe(0);

  third.open();
  const last = await start();
  expect(await waiting).toMatchObject({ status: 'done', complete: true, progress: { planned: 3, done: 3, failed: 0 } });
  expect((await client.report(id)).selectors[0].count).toBe(3);
  expect(site.requests.map(({ url }) => url)).toEqual(['/1', '/2', '/2', '/3', '/3']);
  expect(site.requests.at(-1)?.headers).toMatchObject({ 'x-key': 'hush-header', cookie: 'session=hush-cookie' });

  last.child.kill('SIGTERM');
  const { exit, stderr } = await last.ended;
  expect(exit).toBe(0);
  expect(everythingIn(cwd) + stderr).not.toMatch(/hush|sealed/);
  expect(statSync(path.join(state, 'check-css', 'seal.key')).mode & 0o777).toBe(0o600);
});
