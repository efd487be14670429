import path from 'node:path';
import { expect, test } from 'vitest';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { runCommand } from '../support/command.ts';
import { bytesOfRun, scratchFolder } from '../support/scratch.ts';
import { serveApi, until } from '../support/service.ts';
import { html, serve } from '../support/site.ts';

const [NAMED, FIRST, SECOND] = ['Zq7named9x8y', 'Zq7first9x8y', 'Zq7second9x8y'];

/** Each page answers only to its token, and repeats it. */
async function siteWithTokens() {
  const guarded =
    (tokens: string[], body: string) =>
    ({ url }) =>
      tokens.some((token) => url.endsWith(token))
        ? `<!doctype html><title>${url.split('=')[1]}</title><link rel=stylesheet href=/s.css><p class=in>${body}`
        : { status: 403 };
  const links = [`/reset?token=${FIRST}`, `/reset?token=${SECOND}`, `/next?t=${NAMED}`];
  const site = await serve({
    '/': guarded([NAMED], links.map((link) => `<a href="${link}">a</a>`).join('')),
    '/reset': guarded([FIRST, SECOND], ''),
    '/next': guarded([NAMED], ''),
    '/s.css': '.in { top: 0 } .dead { top: 0 }',
  });
  return { ...site, start: `${site.origin}/?access_token=${NAMED}` };
}

test.each([{}, { static: true }])('with %o, pages get their tokens, and no event or file does', async (settings) => {
  const { origin, start } = await siteWithTokens();
  const request = { urls: [start], crawl: true, selectors: ['.in', 'a'], path: scratchFolder(), ...settings };
  const events: unknown[] = [];
  const report = await orchestrate(request, { onEvent: (event) => void events.push(event) });
  expect(report.pages.map(({ url, status }) => `${url.replace(origin, '')} ${status}`)).toEqual([
    '/?access_token=*** ok',
    '/reset?token=*** ok',
    '/reset?token=***2 ok',
    '/next?t=*** ok',
  ]);
  expect(new Set(report.pages.flatMap(({ screenshots }) => screenshots)).size).toBe(4);
  expect(JSON.stringify(events) + bytesOfRun(request.path)).not.toMatch(/Zq7(named|first|second)/i);
  expect(await orchestrate({ ...request, resume: true })).toEqual(report);
});

test('a service keeps and logs no token', async () => {
  const { origin, start } = await siteWithTokens();
  const api = await serveApi([origin]);
  await api.post({ urls: [start], crawl: true, selectors: ['.in'] });
  await until(async () => (await api.client.list()).audits[0]?.finishedAt);
  const { audits } = await api.client.list();
  expect(audits).toMatchObject([{ progress: { done: 4, failed: 0 } }]);
  await api.close();
  expect(JSON.stringify([audits, api.log]) + bytesOfRun(api.dataFolder)).not.toMatch(/Zq7(named|first|second)/i);
});

test('a token in a fragment reaches the page alone', async () => {
  const { origin } = await serve({
    '/': html(`<script>if (location.hash.endsWith('9x8y')) document.write('<p>')</script>`),
  });
  const { pages } = await orchestrate({ urls: [`${origin}/#access_token=${NAMED}`], selectors: ['p'] });
  expect(pages).toMatchObject([{ url: `${origin}/#access_token=***`, counts: { p: 1 } }]);
  expect(JSON.stringify(pages)).not.toContain(NAMED);
});

test('--resume and prune ask for a named token, and prune finds the linked ones again', async () => {
  const { start, requests } = await siteWithTokens();
  const folder = scratchFolder({ 'site.json': JSON.stringify({ urls: [start] }) });
  const [run, out] = ['run', 'out'].map((name) => path.join(folder, name));
  await orchestrate({ urls: [start], crawl: true, wholeSite: true, path: run });
  expect(bytesOfRun(run)).not.toMatch(/Zq7(named|first|second)/i);
  for (const args of [
    ['--resume', '-p', run],
    ['prune', run, '--out', out],
  ])
    expect(await runCommand(args)).toMatchObject({ exit: 2, stderr: expect.stringContaining('the token of') });
  requests.length = 0;
  const pruned = await runCommand(['prune', run, '--out', out, '--config', path.join(folder, 'site.json')]);
  expect(pruned.exit, pruned.stdout + pruned.stderr).toBe(0);
  expect(requests.map(({ url }) => url)).toEqual(
    expect.arrayContaining([`/reset?token=${FIRST}`, `/reset?token=${SECOND}`]),
  );
});
