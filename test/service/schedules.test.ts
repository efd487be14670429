import { createHmac } from 'node:crypto';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { folderStore } from '../../lib/store/folder-store.ts';
import { serviceConfigSchema } from '../../lib/service/config.ts';
import { conforming, expectToFit } from '../support/conformance.ts';
import { scratchFolder } from '../support/scratch.ts';
import { everythingIn, gate, serveApi, until } from '../support/service.ts';
import { html, serve } from '../support/site.ts';

const secret = 'hush-webhook-secret';
const scheduleOf = (nightly: object) =>
  new Map(Object.entries(serviceConfigSchema.parse({ schedules: { nightly } }).schedules));

test('a schedule waits for its last run, compares with it, and tells its webhook', async () => {
  const held = gate('<p class=k>');
  const outcomes: any[] = [];
  const site = await serve({
    '/': (request, response) => (site.requests.length === 1 ? held.route(request, response) : html('<p>')),
    '/hook': (request, response) =>
      void text(request).then((body) => {
        const { 'webhook-id': id, 'webhook-timestamp': time, 'webhook-signature': signature } = request.headers as any;
        const expected = `v1,${createHmac('sha256', secret).update(`${id}.${time}.${body}`).digest('base64')}`;
        if (signature === expected) outcomes.push(JSON.parse(body));
        response.end();
      }),
  });
  const request = { urls: [site.origin], selectors: ['.k'], screenshots: false };
  const schedules = scheduleOf({ cron: '* * * * * *', request, webhook: { url: `${site.origin}/hook`, secret } });
  const api = await serveApi([site.origin], { schedules });

  await held.reached();
  await until(() => api.log.some((line) => line.includes('is still running')));
  expect((await api.client.list()).audits).toHaveLength(1);
  held.open();
  await until(() => outcomes.length >= 2);

  const [first, second] = outcomes.toSorted((a, b) => a.audit.id.localeCompare(b.audit.id));
  expectToFit('Outcome', second);
  expect(first.changes).toBeUndefined();
  expect(second).toMatchObject({
    audit: { status: 'done', schedule: { name: 'nightly', previousId: first.audit.id, changed: true } },
    changes: { newlyUnused: 1, revived: 0 },
  });
  const diff = await conforming(await fetch(`${api.url}/audits/${second.audit.id}/diff`));
  expect(diff.selectors.newlyUnused).toMatchObject([{ selector: '.k', before: { count: 1 }, after: { count: 0 } }]);
  await api.close();
  expect(everythingIn(api.dataFolder)).not.toContain('hush');
});

test('a run that audits no page fails, and the next is compared with the one before it', async () => {
  const answers = [html('<p class=k>'), { status: 403 }];
  const site = await serve({ '/': () => answers.shift() ?? html('<p>') });
  const request = { urls: [site.origin], selectors: ['.k'], screenshots: false };
  const api = await serveApi([site.origin], { schedules: scheduleOf({ cron: '* * * * * *', request }) });
  const oldestFirst = async () => (await api.client.list()).audits.toReversed();
  await until(async () => (await oldestFirst())[2]?.finishedAt);
  const [first, refused, next] = await oldestFirst();
  expect(refused).toMatchObject({ status: 'failed', error: { code: 'no-pages' } });
  expect(refused.schedule?.changed).toBeUndefined();
  expect(next).toMatchObject({ status: 'done', schedule: { previousId: first.id, changed: true } });
});

test('a run whose browser cannot start fails before it asks for a page', async () => {
  const site = await serve({ '/': html('<p>') });
  const api = await serveApi([site.origin], { machine: { chromePath: '/bin/false' } });
  await expect(api.client.audit({ urls: [site.origin] })).rejects.toMatchObject({ code: 'browser-unusable' });
  expect([(await api.client.list()).audits[0].status, site.requests]).toEqual(['failed', []]);
});

test('a time missed while the service was down gives one run, and one webhook, however often it restarts', async () => {
  let hookStatus = 503;
  const site = await serve({ '/': html('<p>'), '/hook': () => ({ status: hookStatus }) });
  const schedules = scheduleOf({
    cron: '0 0 1 1 *',
    timeZone: 'Asia/Tokyo',
    request: { urls: [site.origin], selectors: ['p'] },
    webhook: { url: `${site.origin}/hook`, secret },
  });
  const ledger = { 'schedules/nightly.json': '{"formatVersion":1,"handledUntil":"2001-01-01T00:00:00.000Z"}' };
  const dataFolder = scratchFolder(ledger);
  const start = () => serveApi([site.origin], { schedules, dataFolder });

  const first = await start();
  await until(() => site.requests.some(({ url }) => url === '/hook'));
  await first.close();

  // As if the process had died after storing the audit, and before noting the time as handled.
  await folderStore(dataFolder).put(...Object.entries(ledger)[0]);
  hookStatus = 200;
  const second = await start();
  await until(async () => (await second.client.list()).audits[0].schedule?.webhook?.status === 'delivered');
  await second.close();

  const requestCount = site.requests.length;
  const third = await start();
  const { audits } = await third.client.list();
  await third.close();
  expect(audits).toMatchObject([
    { status: 'done', schedule: { scheduledAt: expect.stringContaining('-12-31T15:00') } },
  ]);
  expect(site.requests).toHaveLength(requestCount);
});
