import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { expiredAudits } from '../../lib/service/expiry.ts';
import { scratchFolder } from '../support/scratch.ts';
import { gate, serveApi } from '../support/service.ts';
import { html, serve } from '../support/site.ts';

test('a small audit does not wait behind a large one', async () => {
  const held = gate();
  const large = ['/1', '/2', '/3', '/4'];
  const site = await serve({ ...Object.fromEntries(large.map((name) => [name, held.route])), '/small': html('<p>') });
  const { client } = await serveApi([site.origin], { concurrency: 2 });
  const settings = { selectors: ['p'], screenshots: false };
  await client.start({ ...settings, urls: large.map((name) => site.origin + name), concurrency: 1 });
  await held.reached();
  expect((await client.audit({ ...settings, urls: [`${site.origin}/small`] })).complete).toBe(true);

  await client.start({ ...settings, urls: large.map((name) => site.origin + name), concurrency: 4 });
  await held.reached(2);
  const waiting = await client.start({ ...settings, urls: [`${site.origin}/small`] });
  await expect.poll(() => client.get(waiting.id), { timeout: 60_000 }).toMatchObject({ progress: { planned: 1 } });
  expect(site.requests.map(({ url }) => url)).toEqual(['/1', '/small', '/1']);
});

test("no audit sees another's cookies, storage or cache", async () => {
  const site = await serve({
    '/': {
      headers: { 'set-cookie': 'visit=1; max-age=1000' },
      body: html(
        `<script src=/a.js></script><script>if (localStorage.seen) document.write('<p>'); localStorage.seen = 1</script>`,
      ),
    },
    '/a.js': { headers: { 'cache-control': 'max-age=1000' }, body: 'void 0' },
  });
  const { client } = await serveApi([site.origin]);
  const request = { urls: [site.origin], selectors: ['body > p'] };
  const reports = [await client.audit(request), await client.audit(request)];
  expect(reports.map(({ selectors }) => selectors[0].count)).toEqual([0, 0]);
  const seen = site.requests.map(({ url, headers }) => [url, headers.cookie]);
  expect(seen).toEqual(
    [1, 2].flatMap(() => [
      ['/', undefined],
      ['/a.js', 'visit=1'],
    ]),
  );
});

test('an audit whose secrets cannot be opened after a restart fails, and says what to do', async () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  const held = gate();
  const site = await serve({ '/': held.route });
  vi.stubEnv('CHECK_CSS_SEAL_KEY', 'one');
  const first = await serveApi([site.origin]);
  const request = { urls: [site.origin], selectors: ['.k'] };
  const [plain, secret] = [
    await first.client.start(request),
    await first.client.start({ ...request, headers: { a: 'b' } }),
  ];
  await first.close();

  held.open();
  vi.stubEnv('CHECK_CSS_SEAL_KEY', 'two');
  const { client } = await serveApi([site.origin], { dataFolder: first.dataFolder });
  await expect(client.wait(secret.id)).rejects.toMatchObject({ code: 'secrets-lost' });
  expect((await client.wait(plain.id)).status).toBe('done');
});

test('an audit goes on under a release that has more settings', async () => {
  const held = gate();
  const site = await serve({ '/': held.route });
  const first = await serveApi([site.origin]);
  const { id } = await first.client.start({ urls: [site.origin], selectors: ['.k'] });
  await held.reached();
  await first.close();
  const manifest = path.join(first.dataFolder, 'runs', id, 'check-css-run/run.json');
  const older = JSON.parse(readFileSync(manifest, 'utf8'));
  writeFileSync(manifest, JSON.stringify({ ...older, request: { ...older.request, colorScheme: undefined } }));

  held.open();
  const { client } = await serveApi([site.origin], { dataFolder: first.dataFolder });
  expect(await client.wait(id)).toMatchObject({ status: 'done', complete: true });
});

test('old audits expire, a damaged record hides no other, and foreign files stay', async () => {
  const site = await serve({ '/': html('<p>') });
  const dataFolder = scratchFolder({ 'pending/mine.json': '{}', 'audits/mine.json': '{}' });
  const first = await serveApi([site.origin], { dataFolder });
  await first.client.audit({ urls: [site.origin], selectors: ['p'] });
  writeFileSync(path.join(dataFolder, 'audits', '000000000-000000000000.json'), '{');
  expect((await first.client.list()).audits).toHaveLength(1);
  await expect(serveApi([], { dataFolder })).rejects.toThrow('Another check-css service uses');
  await first.close();

  const second = await serveApi([], { dataFolder, keepDays: 1e-9 });
  expect((await second.client.list()).audits).toEqual([]);
  expect(second.log).toEqual([expect.stringContaining('000000000-000000000000.json is damaged')]);
  expect(['runs', 'pending'].map((name) => readdirSync(path.join(dataFolder, name)))).toEqual([[], ['mine.json']]);
});

test("expiry spares what is unfinished or recent, and a schedule's last done run", () => {
  const finishedAt = '2030-01-01T00:00:00Z';
  const audits: any[] = [
    { id: 'old', status: 'done', finishedAt, schedule: { name: 'nightly' } },
    { id: 'baseline', status: 'done', finishedAt, schedule: { name: 'nightly' } },
    { id: 'failed', status: 'failed', finishedAt, schedule: { name: 'nightly' } },
    { id: 'dropped', status: 'done', finishedAt, schedule: { name: 'dropped' } },
    { id: 'running', status: 'running' },
    { id: 'recent', status: 'done', finishedAt: '2030-01-08T00:00:01Z' },
  ];
  const rules = { keepDays: 2, scheduleNames: ['nightly'], now: new Date('2030-01-10') };
  expect(expiredAudits(audits, rules).map(({ id }) => id)).toEqual(['old', 'failed', 'dropped']);
});

test('the key to the secrets is kept beside a history that all may list, and an empty key is never used', async () => {
  const state = scratchFolder({ 'check-css/history': 'pages\n', 'check-css/seal.key': '' });
  chmodSync(path.join(state, 'check-css'), 0o755);
  vi.stubEnv('XDG_STATE_HOME', state);
  onTestFinished(() => void vi.unstubAllEnvs());
  const site = await serve({ '/': html('<p>') });
  const { post, log } = await serveApi([site.origin]);
  const request = { urls: [site.origin], selectors: ['p'], headers: { a: 'b' } };
  expect([(await post(request)).status, log]).toEqual([500, [expect.stringContaining('seal.key is empty')]]);

  rmSync(path.join(state, 'check-css/seal.key'));
  expect((await post(request)).status).toBe(202);
  expect(statSync(path.join(state, 'check-css')).mode & 0o777).toBe(0o700);
});

test('an audit whose report cannot be stored fails, and names the cause', async () => {
  const held = gate();
  const site = await serve({ '/': held.route });
  const { client, dataFolder } = await serveApi([site.origin]);
  const { id } = await client.start({ urls: [site.origin], selectors: ['.k'], screenshots: false });
  await held.reached();
  mkdirSync(path.join(dataFolder, 'runs', id, 'report.json'));
  held.open();
  await expect(client.wait(id)).rejects.toMatchObject({
    code: 'store-failed',
    message: expect.stringContaining('report.json could not be written'),
  });
});
