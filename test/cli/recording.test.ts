import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { serviceConfigSchema } from '../../lib/service/config.ts';
import { runCommand } from '../support/command.ts';
import { recordedFolder, stateFiles } from '../support/recorded-folder.ts';
import { scratchFolder } from '../support/scratch.ts';
import { serveApi, until } from '../support/service.ts';
import { html, serve } from '../support/site.ts';

const CI = 'http://localhost:3001';
const STATES = [
  { url: `${CI}/`, classes: ['home', 'dialog'], test: 'opens the <b>dialog</b>' },
  { url: `${CI}/account`, classes: ['balance', 'balance'], links: ['/unseen'], test: 'logs in' },
];
const serveSite = () =>
  serve({
    '/': html('<link rel=stylesheet href=/site.css><p class=home>'),
    '/site.css': '.home{top:0} .dialog{top:0} .balance{top:0} .home:hover{top:0} .relic{top:0}',
  });

test('a service reports what a recording adds, and its run can be asked and pruned here', async () => {
  const site = await serveSite();
  const api = await serveApi([site.origin]);
  const config = JSON.stringify({ urls: [site.origin], recordings: ['rec'] });
  const cwd = scratchFolder({ ...stateFiles(STATES, 'app/rec'), 'app/config.json': config });
  const audited = await runCommand(['--config', 'app/config.json', '-p', 'out', '--remote', api.url], { cwd });
  expect(audited).toMatchObject({ exit: 0 });
  expect(audited.stdout).toContain(
    [
      'Recording: 2 states of 2 pages, from 2 tests. It adds 1 page.',
      'Only its states reach 2 selectors (and so 2 rules, 29 B).',
      'CSS coverage: 69% of 59 B. No state has reached 1 possible rule (18 B).',
    ].join('\n'),
  );
  const { reach, recording, stylesheets } = JSON.parse(readFileSync(path.join(cwd, 'out/report.json'), 'utf8'));
  expect(reach.reasons.map(({ code }) => code)).toEqual(['recorded-links', 'only-recorded']);
  expect(audited.stdout).toContain('--urls FILE');
  expect(audited.stdout).not.toContain('--crawl');
  expect(recording.coverage.files).toMatchObject([{ file: 'site.css', used: { rules: 3 }, unreached: { rules: 1 } }]);

  const picture = `out/${stylesheets[0].rules[2].selectors[0].reachedIn.screenshot}`;
  expect(existsSync(path.join(cwd, picture))).toBe(true);
  expect((await runCommand(['report', 'out', '-s', '.balance'], { cwd })).stdout).toContain(
    `.balance was recorded on ${site.origin}/account, by the test "logs in"\n  ${picture}`,
  );
  const markdown = await runCommand(['report', 'out', '-f', 'markdown', '--all'], { cwd });
  expect(markdown.stdout).toContain('Rules that only recorded states reach');
  expect(markdown.stdout).toContain('`opens the <b>dialog</b>`');

  expect(await runCommand(['prune', 'out', '--whole-site', '-o', 'pruned'], { cwd })).toMatchObject({ exit: 0 });
  expect(readFileSync(path.join(cwd, 'pruned/site.css'), 'utf8').match(/\.\w+/g)).toEqual([
    '.home',
    '.dialog',
    '.balance',
    '.home',
  ]);
  expect(site.requests.map(({ url }) => url)).not.toContain('/account');
});

test("a service reads a schedule's folders, and none that a client names", async () => {
  const site = await serveSite();
  const recordings = [recordedFolder(STATES)];
  const request = { urls: [site.origin], selectors: ['.balance'], screenshots: false };
  const { schedules } = serviceConfigSchema.parse({
    schedules: { often: { cron: '* * * * * *', request, recordings } },
  });
  const api = await serveApi([site.origin], { schedules: new Map(Object.entries(schedules)) });
  const refused = await api.post({ ...request, recordings });
  expect([refused.status, await refused.text()]).toEqual([400, expect.stringContaining('belongs to the machine')]);
  const { id } = await until(async () => (await api.client.list()).audits.find(({ status }) => status === 'done'));
  expect((await api.client.report(id)).selectors).toMatchObject([{ count: 2, reachedIn: { test: 'logs in' } }]);
});

test('--list has the recorded pages, and --static is refused', async () => {
  const args = ['https://shop.test/', '--recording', recordedFolder(STATES)];
  expect((await runCommand([...args, '--list'])).stdout).toBe('https://shop.test/\nhttps://shop.test/account\n');
  const refusal = { exit: 2, stderr: expect.stringContaining('cannot be used with --recording') };
  expect(await runCommand(['--recording', args[2]!, '--static', '-s', 'p'])).toMatchObject(refusal);
});
