// One stack serves all of these, since synthesizing it and unpacking Chromium take most of the time.
import { execFile } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { EventBus } from 'aws-cdk-lib/aws-events';
import { Secret } from 'aws-cdk-lib/aws-secretsmanager';
import { afterAll, afterEach, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { createClient } from '../../lib/http/client.ts';
import { type Cloud, listen, startCloud } from '../support/aws/cloud.ts';
import { httpEvent } from '../support/aws/gateway.ts';
import { namedError } from '../support/aws/lambda.ts';
import { TEST_CREDENTIALS } from '../support/aws/s3.ts';
import type { Execution } from '../support/aws/step-functions.ts';
import { BUCKET, REGION, secretArn } from '../support/aws/template.ts';
import { runCommand } from '../support/command.ts';
import { launchPuppeteer } from '../support/puppeteer.ts';
import { recordedFolder } from '../support/recorded-folder.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, type Route, type SeenRequest, serve, siteListener } from '../support/site.ts';
import { SHOP, SHOP_SOURCES, SHOP_VERDICTS, verdictsIn } from '../support/sources.ts';

const CALLER = {
  AWS_ACCESS_KEY_ID: TEST_CREDENTIALS.accessKeyId,
  AWS_SECRET_ACCESS_KEY: TEST_CREDENTIALS.secretAccessKey,
  AWS_SESSION_TOKEN: '',
  AWS_PROFILE: '',
  AWS_EC2_METADATA_DISABLED: 'true',
};
const COMMAND_ENV = { ...CALLER, CHECK_CSS_AWS_REGION: REGION };
const OTHER_REGION = 'ap-southeast-2';
const OTHER_ACCOUNTS_BUS = `arn:aws:events:${REGION}:999999999999:event-bus/central`;
const PASSWORD = 'correct-horse-7731';
const styled = (body: string) => html(`<link rel=stylesheet href=/site.css>${body}`);
const SITE: Record<string, Route> = {
  '/site.css': '.btn { color: red } .deep { top: 0 } .dead { top: 0 } .btn:hover { top: 0 }',
  '/robots.txt': 'User-agent: *\nDisallow: /private',
  '/': styled('<a class=btn href=/a>a</a><a href=/b>b</a><a href=/private>p</a><a href=/logout>x</a>'),
  '/a': styled('<a class=btn href=/c>c</a><a class=btn href=/>home</a><a href=/old>old</a>'),
  '/b': styled('<a href=/c>c</a><a href=/missing>m</a><a href=/notes.txt>n</a>'),
  '/c': styled('<p class="deep btn">deep</p>'),
  '/old': { status: 301, headers: { location: '/a' } },
  '/notes.txt': 'notes',
  '/hang': () => {},
};

const routes = { ...SITE };
const requests: SeenRequest[] = [];
let cloud: Cloud;
let site: Awaited<ReturnType<typeof listen>>;
let runCount = 0;

const at = (...paths: string[]) => paths.map((page) => site.url + page);
const client = () => createClient({ url: cloud.apiUrl, awsRegion: REGION });
const loadsOf = (page: string) => requests.filter(({ url }) => url === page).length;
const eventsOf = (id: string) => cloud.events.filter(({ Detail }) => Detail.audit.id === id);
const recordOf = async (id: string) => JSON.parse(await cloud.text(`audits/${id}.json`)).audit;
const until = (check: () => unknown) => vi.waitUntil(check, { timeout: 100_000, interval: 25 });
const browserSandboxes = () => cloud.lambda.sandboxes.filter(({ name }) => name === 'audit-page');

/** Starts the state machine as another service would. */
async function run(request: object) {
  const execution = cloud.start(`by-hand-${++runCount}`, { concurrency: 2, ...request });
  const { output: audit, error } = await execution.ended;
  if (error) throw error;
  const text = await cloud.text(`runs/${audit.id}/report.json`);
  return { audit, execution, text, report: JSON.parse(text) };
}

async function localReportText(request: object) {
  const folder = scratchFolder();
  await orchestrate({ ...request, path: folder });
  return readFileSync(path.join(folder, 'report.json'), 'utf8');
}

function metricOf(id: string, name: string) {
  const lines = cloud.lambda.logs.filter((line) => line.includes('"_aws"')).map((line) => JSON.parse(line));
  return lines.filter(({ runId }) => runId === id).reduce((sum, line) => sum + (line[name] ?? 0), 0);
}

/** Starts an audit whose workflow waits for ever where it would audit a page. */
async function stuckAudit() {
  let hasArrived = false;
  cloud.faults.interfere = (name, _event, invoke) =>
    name === 'audit-page' ? new Promise(() => (hasArrived = true)) : invoke();
  const { id } = await client().start({ urls: at('/a'), selectors: ['.btn'] });
  await until(() => hasArrived);
  return { id, execution: cloud.executions.at(-1)! };
}

const statusChange = ({ arn, name, startDate, status }: Execution) => ({
  version: '0',
  id: '315c1398-40ff-a850-213b-158f73e60175',
  'detail-type': 'Step Functions Execution Status Change',
  source: 'aws.states',
  account: '123456789012',
  time: '2026-02-26T19:42:21Z',
  region: REGION,
  resources: [arn],
  detail: {
    executionArn: arn,
    stateMachineArn: cloud.template.stateMachineArn,
    name,
    status,
    startDate,
    stopDate: Date.now(),
    input: '{}',
    output: null,
  },
});

beforeAll(async () => {
  for (const [name, value] of Object.entries(CALLER)) vi.stubEnv(name, value);
  site = await listen(siteListener(routes, requests));
  cloud = await startCloud((stack) => ({
    allowedHosts: [new URL(site.url).host],
    eventBus: EventBus.fromEventBusArn(stack, 'Bus', OTHER_ACCOUNTS_BUS),
    maxTotalConcurrency: 8,
    fonts: [path.join(import.meta.dirname, '../fixtures/one-glyph.ttf')],
    secrets: Object.fromEntries(
      ['shop', 'gone'].map((name) => [
        name,
        { secret: Secret.fromSecretCompleteArn(stack, name, secretArn(name, OTHER_REGION)), origins: [site.url] },
      ]),
    ),
    schedules: { nightly: { cron: '30 3 * * *', request: { urls: at('/changing'), selectors: ['.btn'] } } },
  }));
  cloud.secrets.set(secretArn('shop', OTHER_REGION), JSON.stringify({ user: 'ada', password: PASSWORD }));
});

afterEach(() => {
  cloud.faults.interfere = undefined;
  cloud.faults.onCall = undefined;
  Object.assign(routes, SITE);
  requests.length = 0;
  expect(cloud.denials.splice(0)).toEqual([]);
});

afterAll(async () => {
  site.close();
  await cloud.close();
});

describe('the workflow', () => {
  test('gives the report of a local run for a list and a sitemap, and carries ids only', async () => {
    routes['/sitemap.xml'] = `<urlset>${at('/c', '/a', '/old')
      .map((url) => `<url><loc>${url}</loc></url>`)
      .join('')}</urlset>`;
    const request = {
      urls: at('/a', '/missing'),
      sitemaps: at('/sitemap.xml'),
      selectors: ['.btn', '.dead'],
      explain: true,
    };
    const { audit, text, report, execution } = await run(request);
    expect(text).toBe(await localReportText(request));
    expect(report.selectors).toMatchObject([{ count: 3 }, { count: 0, reason: 'unaudited' }]);
    expect(report.selectors[0].declarations).toContainEqual(
      expect.objectContaining({ property: 'color', winCount: 3, pageCount: 2 }),
    );
    expect(report.pages.map(({ status }) => status)).toEqual(['ok', 'failed', 'ok', 'skipped']);
    expect(audit).toMatchObject({ status: 'done', complete: false, progress: { planned: 4, done: 4, failed: 1 } });
    expect(await cloud.bucket.has(`runs/${audit.id}/${report.pages[0].screenshots[0]}`)).toBe(true);
    const afterTheInput = execution.states.filter((state) => !state.includes('"sitemaps"'));
    expect(afterTheInput.length).toBeGreaterThan(20);
    expect(afterTheInput.join()).not.toContain(site.url);
    expect(eventsOf(audit.id)).toMatchObject([
      {
        EventBusName: OTHER_ACCOUNTS_BUS,
        Source: 'check-css',
        DetailType: 'Audit finished',
        Detail: { audit, report: { bucket: BUCKET, key: `runs/${audit.id}/report.json` } },
      },
    ]);
  });

  test('crawls to the same report through throttles, a killed invocation and every step delivered twice', async () => {
    const request = { urls: at('/'), crawl: true };
    const expected = await localReportText(request);
    let killedCount = 0;
    routes['/c'] = () => {
      if (killedCount++ > 0) return SITE['/c'] as string;
      for (const { isBusy, child } of browserSandboxes()) if (isBusy) child?.kill('SIGKILL');
    };
    const throttled = new Set<string>();
    const delivered: (() => Promise<unknown>)[] = [];
    cloud.faults.interfere = async (name, event, invoke) => {
      const key = JSON.stringify([name, event]);
      if (throttled.size < throttled.add(key).size)
        throw namedError('Lambda.TooManyRequestsException', 'Rate Exceeded.');
      delivered.push(invoke);
      await invoke();
      return invoke();
    };
    const { audit, text, report } = await run(request);
    expect(killedCount).toBeGreaterThan(1);
    expect(text).toBe(expected);
    // /old leads to /a, which is in another shard.
    expect(report.pages.find(({ url }) => url.endsWith('/old')).warnings[0].code).toBe('duplicate-page');
    expect(report.stylesheets[0].rules.map(({ selectors: [{ status, count }] }) => `${status} ${count}`)).toEqual([
      'used 4',
      'used 1',
      'possible 0',
      'possible 0',
    ]);
    expect(report.reach.reasons.map(({ code }) => code)).toContain('robots-disallowed');

    for (const again of delivered.reverse()) await again();
    expect(await cloud.text(`runs/${audit.id}/report.json`)).toBe(expected);
    expect(await recordOf(audit.id)).toMatchObject(audit);
    expect(eventsOf(audit.id)).toHaveLength(1);
    expect(['Pages', 'FailedPages', 'Runs', 'FailedRuns'].map((name) => metricOf(audit.id, name))).toEqual([
      7, 1, 1, 0,
    ]);
  });

  test('samples the query variants of a crawl as a local run does', async () => {
    // Each order links to two further ones. One of them brings new markup, which earns the waiting links a turn.
    routes['/list'] = ({ url }) => {
      const sort = new URL(url!, site.url).searchParams.get('sort') ?? '';
      const links = ['a', 'b'].map((column) => `<a href="?sort=${sort}${column}">${column}</a>`);
      return html(`${links.join('')}${sort === 'ab' ? '<p class=deep>' : ''}`);
    };
    const request = { urls: at('/list'), crawl: true, selectors: ['.deep'], screenshots: false };
    const { text, report } = await run(request);
    expect(text).toBe(await localReportText(request));
    expect(report.pages).toHaveLength(21);
    expect(report).toMatchObject({
      complete: true,
      warnings: [{ code: 'variants-sampled' }],
      selectors: [{ count: 1 }],
    });
  });

  test('follows links with tokens, and none that acts, as a local run does', async () => {
    routes['/mail'] = html(
      '<a href=/open?token=Zq7a9x8y>a</a><a href=/open?token=Zq7b9x8y>b</a><a href=/a data-confirm=Sure>c</a>',
    );
    routes['/open'] = ({ url }) => (url!.endsWith('9x8y') ? html('<p class=deep>') : { status: 403 });
    const request = { urls: at('/mail'), crawl: true, selectors: ['.deep'], screenshots: false };
    const { text, report } = await run(request);
    expect(text).toBe(await localReportText(request));
    expect(text).not.toContain('9x8y');
    expect(report).toMatchObject({ complete: true, warnings: [{ code: 'acting-link' }], selectors: [{ count: 2 }] });
  });

  test('counts in served HTML as a local run does, and refuses what that cannot do', async () => {
    routes['/late'] = html('<p class=btn><script>document.body.innerHTML += "<p class=dead>"</script>');
    const request = { urls: at('/a', '/late', '/missing'), static: true, selectors: ['.btn', '.dead'] };
    const { text, report } = await run(request);
    expect(text).toBe(await localReportText(request));
    expect(report.selectors).toMatchObject([{ count: 3 }, { status: 'unknown', reason: 'static' }]);
    await expect(run({ urls: at('/a'), static: true })).rejects.toThrow('Name them with -s');
  });

  test('tries a swap as a local run does, across shards', async () => {
    const css = '.btn { color: blue } .deep { top: 0 } .dead { top: 1px } .btn:hover { top: 2px }';
    const request = { urls: at('/a', '/b'), crawl: true, swaps: [{ stylesheet: 'site.css', text: css }] };
    const { audit, text, report } = await run(request);
    expect(text).toBe(await localReportText(request));
    expect(report.change).toMatchObject({ pageCount: 3, elementCount: 4, untested: [{ selector: '.dead' }] });
    const { before, after } = report.pages[0].change.screenshots[0];
    for (const key of [before, after]) expect(await cloud.bucket.has(`runs/${audit.id}/${key}`)).toBe(true);
  });

  test('compares two sides as a local run does', async () => {
    routes['/next/a'] = SITE['/a'];
    const request = { urls: at('/a', '/b'), compare: `${site.url}/next/`, screenshots: false };
    const { text, report } = await run(request);
    expect(text).toBe(await localReportText(request));
    expect(report.change).toMatchObject({ elementCount: 0, oneSidedPages: [{ url: at('/b')[0], onlyIn: 'before' }] });
  });

  test('retries a busy server, and records a page whose invocations all break or run out of time', async () => {
    routes['/busy'] = () => (loadsOf('/busy') === 1 ? { status: 503 } : html('<p class=btn>'));
    cloud.faults.interfere = (name, event, invoke) => {
      if (name !== 'audit-page' || event.offset === 0) return invoke();
      if (event.offset === 1) throw namedError('Runtime.OutOfMemory', 'Runtime exited with error: signal: killed');
      return cloud.lambda.invoke(name, event, { remainingMs: 20_500 });
    };
    const { report } = await run({ urls: at('/busy', '/a', '/hang'), selectors: ['.btn'] });
    expect(report.pages.map(({ error }) => error?.code)).toEqual([undefined, 'invocation-failed', 'out-of-time']);
    expect(report.pages[1].error.message).toContain('Runtime.OutOfMemory');
    expect(report).toMatchObject({ complete: false, selectors: [{ count: 1 }] });
  });

  test('fails a run that no page could be audited with, and says why', async () => {
    await expect(client().audit({ urls: at('/a', '/b'), selectors: ['a['], concurrency: 1 })).rejects.toMatchObject({
      code: 'invalid-selector',
    });
    await expect(client().audit({ sitemaps: at('/missing.xml') })).rejects.toMatchObject({
      code: 'sitemap-unreadable',
    });
    expect(loadsOf('/missing.xml')).toBe(1);
    expect(loadsOf('/a')).toBe(0);
    expect((await cloud.executions.at(-1)!.ended).error).toBeDefined();
    await expect(run({ urls: ['/etc/hostname'] })).rejects.toThrow('is no http or https URL');
  });

  test('stops at the first page whose browser cannot start', async () => {
    const { functions } = cloud.template;
    functions.broken = { ...functions['audit-page'], layerFolder: scratchFolder({ 'chromium.br': 'damaged' }) };
    const offsets: number[] = [];
    cloud.faults.interfere = (name, event, invoke) => {
      if (name === 'record-failure') offsets.push(event.offset);
      return name === 'audit-page' ? cloud.lambda.invoke('broken', event) : invoke();
    };
    await expect(client().audit({ urls: at('/a', '/b', '/c'), concurrency: 1 })).rejects.toMatchObject({
      code: 'browser-unusable',
    });
    expect(offsets).toEqual([0]);
    expect((await cloud.executions.at(-1)!.ended).error).toBeDefined();
  });

  test('tries a page again when S3 fails', async () => {
    let slowDownCount = 0;
    cloud.faults.onCall = ({ action, arn }) =>
      action === 's3:PutObject' && arn.endsWith('.png') && slowDownCount++ < 5 ? [503, 'SlowDown'] : undefined;
    const { audit, report } = await run({ urls: at('/a'), selectors: ['.btn'] });
    expect([report.complete, slowDownCount, loadsOf('/a')]).toEqual([true, 6, 2]);
    expect(await cloud.bucket.has(`runs/${audit.id}/${report.pages[0].screenshots[0]}`)).toBe(true);
  });

  test('never leaves a run running: when a step breaks, time runs out, or the news of a stop is lost', async () => {
    cloud.faults.interfere = (name, _event, invoke) =>
      name === 'open-shard' ? Promise.reject(namedError('Sandbox.Timedout', 'Task timed out')) : invoke();
    await expect(client().audit({ urls: at('/a') })).rejects.toMatchObject({ code: 'workflow-failed' });

    const late = await stuckAudit();
    expect(await client().get(late.id)).toMatchObject({ status: 'running', progress: { planned: 1, done: 0 } });
    late.execution.stop('TIMED_OUT');
    for (const _delivery of [1, 2]) await cloud.lambda.invoke('close-run', statusChange(late.execution));
    expect(await recordOf(late.id)).toMatchObject({ status: 'failed', error: { code: 'out-of-time' } });
    expect(eventsOf(late.id)).toHaveLength(1);

    const stopped = await stuckAudit();
    stopped.execution.stop('ABORTED');
    expect((await client().list({ limit: 1 })).audits).toMatchObject([{ id: stopped.id, status: 'cancelled' }]);
  });

  test('logs in with a secret that reaches neither state, the bucket, events nor logs', async () => {
    routes['/login'] = html(
      '<form action=/enter method=post><input name=user><input name=password type=password><button>Go</button></form>',
    );
    routes['/enter'] = (request, response) =>
      void request.on('data', (body) => {
        const cookie = String(body) === `user=ada&password=${PASSWORD}` ? 'session=yes' : 'session=no';
        response.writeHead(303, { location: '/account', 'set-cookie': cookie }).end();
      });
    routes['/account'] = ({ headers }) =>
      html(headers.cookie === 'session=yes' && headers['x-key'] === `Key ${PASSWORD}` ? '<p class=btn>' : '');
    const steps = [
      { type: '[name=user]', text: '{{secret:shop.user}}' },
      { type: '[name=password]', text: '{{secret:shop.password}}' },
      { press: 'Enter' },
    ];
    const { audit, report, execution } = await run({
      urls: at('/account'),
      selectors: ['.btn'],
      headers: { 'X-Key': 'Key {{secret:shop.password}}' },
      login: { url: `${site.url}/login`, steps },
    });
    expect(report.selectors[0].count).toBe(1);
    const kept = [...execution.states, ...cloud.lambda.logs, JSON.stringify(cloud.events)];
    for await (const key of cloud.bucket.list('')) if (key.includes(audit.id)) kept.push(await cloud.text(key));
    expect(kept.filter((text) => text.includes(PASSWORD) || text.includes('session=yes'))).toEqual([]);

    const start = (settings: object) => client().audit({ urls: at('/a'), ...settings });
    await expect(start({ cookies: { session: 'plain' } })).rejects.toThrow('cookies.session: would be stored');
    await expect(start({ cookies: { session: '{{secret:gone}}' } })).rejects.toMatchObject({ code: 'secret-unusable' });
  });

  test('guards the connections of planning and of pages', async () => {
    const other = await serve({ '/': html('<p class=btn>'), '/sitemap.xml': '' });
    const report = await client().audit({ urls: [other.origin], selectors: ['.btn'] });
    expect(report.pages[0].error?.code).toBe('host-not-allowed');
    await expect(client().audit({ sitemaps: [`${other.origin}/sitemap.xml`] })).rejects.toThrow('allow');
    expect(other.requests).toEqual([]);
  });
});

describe('the API', () => {
  test('--remote signs its requests, prints what a local run prints, and fetches the files by presigned links', async () => {
    const [remote, local] = [scratchFolder(), scratchFolder()];
    const args = ['-s', '.btn', '-p', 'out', '--concurrency', '2', ...at('/a', '/c')];
    const [there, here] = await Promise.all([
      runCommand(['--remote', cloud.apiUrl, ...args], { cwd: remote, env: COMMAND_ENV }),
      runCommand(args, { cwd: local }),
    ]);
    expect(there).toMatchObject({ exit: 0, stdout: here.stdout });
    const filesIn = (folder: string) => readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
    expect(filesIn(remote)).toEqual(filesIn(local));
    await expect(createClient({ url: cloud.apiUrl }).list()).rejects.toMatchObject({ code: 'token-refused' });
  });

  test("--remote gives a local run's verdicts from sources, scripts and a page in another shard", async () => {
    const selectors = ['.btn', '.dead', '.errors', '.alert-info', '.open', '.peek .deep'];
    routes['/site.css'] = `${selectors.map((selector) => `${selector} { top: 0 }`).join('')} @keyframes spin {}`;
    routes['/peek'] = styled('<a href=/c>c</a><div class=peek></div><script src=/app.js></script>');
    // It is long enough to be read in a worker thread.
    routes['/app.js'] = `onclick = async ({ target }) => {
      const next = new DOMParser().parseFromString(await (await fetch(target.href)).text(), 'text/html');
      document.querySelector('.peek').append(next.body.firstElementChild);
      document.body.classList.add('open');
    };${'void 0;'.repeat(3000)}`;
    const cwd = scratchFolder({ 'templates/form.html': '<ul class="errors">\n<p class="alert-{{ kind }}">' });
    const args = ['--source', 'templates', '-f', 'json', '--crawl', ...at('/peek')];
    const there = await runCommand(['--remote', cloud.apiUrl, ...args], { cwd, env: COMMAND_ENV });
    expect(there).toMatchObject({ exit: 0, stdout: (await runCommand(args, { cwd })).stdout });
    const { stylesheets, definitions } = JSON.parse(there.stdout);
    expect(stylesheets[0].rules.map((rule) => rule.selectors[0])).toMatchObject([
      { status: 'used' },
      { status: 'unused' },
      { reason: 'source', evidence: { file: 'templates/form.html', line: 1, strength: 'name' } },
      { reason: 'source', evidence: { line: 2, strength: 'pattern' } },
      { reason: 'script', evidence: { strength: 'name' } },
      { reason: 'other-page' },
    ]);
    expect(definitions).toMatchObject([{ name: 'spin', status: 'unused' }]);
  });

  test('--remote sends a recording, and the workflow gives the report of a local run', async () => {
    const states = ['/a', '/account'].map((page) => ({ url: `http://localhost:3001${page}`, classes: ['dead'] }));
    const args = ['--recording', recordedFolder(states), '-s', '.dead', '-s', '.none', '-f', 'json', ...at('/old')];
    const there = await runCommand(['--remote', cloud.apiUrl, ...args], { env: COMMAND_ENV });
    expect(there).toMatchObject({ exit: 0, stdout: (await runCommand(args)).stdout });
    const { pages, selectors } = JSON.parse(there.stdout);
    expect([pages.map(({ url }) => url), selectors[0].count, loadsOf('/account')]).toEqual([
      at('/old', '/account'),
      2,
      0,
    ]);
  });

  test('--remote sends the facts of sources, and the workflow gives the verdicts of a local run', async () => {
    Object.assign(routes, SHOP);
    const args = ['--remote', cloud.apiUrl, '--source', 'app', '-f', 'json', ...at('/shop')];
    const { stdout } = await runCommand(args, { cwd: scratchFolder(SHOP_SOURCES), env: COMMAND_ENV });
    const report = JSON.parse(stdout);
    expect([verdictsIn(report), report.sourceFileCount]).toEqual([SHOP_VERDICTS, 2]);
    await expect(run({ urls: at('/shop'), sources: ['/var/task'] })).rejects.toThrow(/sources/);
  });

  test("answers API Gateway's events, makes one audit of one key, and deletes it whole", async () => {
    const call = (...args: Parameters<typeof httpEvent>) => cloud.lambda.invoke('http', httpEvent(...args));
    const headers = { 'content-type': 'application/json', 'idempotency-key': 'once' };
    const body = JSON.stringify({ urls: at('/a'), selectors: ['.btn'] });
    const [first, second] = await Promise.all([1, 2].map(() => call('POST', '/audits', headers, body)));
    const { id } = JSON.parse(first.body);
    expect([first.statusCode, JSON.parse(second.body).id]).toEqual([202, id]);
    await client().wait(id);
    expect(loadsOf('/a')).toBe(1);

    const link = await call('GET', `/audits/${id}/report`);
    expect(link).toMatchObject({
      statusCode: 303,
      headers: { location: expect.stringContaining('X-Amz-Expires=900') },
    });
    const smile = await call('GET', `/audits/${id}/report?format=smile`);
    expect(Buffer.from(smile.body, 'base64').subarray(0, 3).toString()).toBe(':)\n');
    const events = await call('GET', `/audits/${id}/events`);
    expect(Buffer.from(events.body, events.isBase64Encoded ? 'base64' : 'utf8').toString()).toMatch(
      /^event: audit\ndata: .*"status":"done"/,
    );
    expect(events.headers).not.toHaveProperty('transfer-encoding');
    expect((await call('POST', '/audits', headers, '{"urls":["a.example"],"chromePath":"x"}')).statusCode).toBe(400);

    expect((await call('DELETE', `/audits/${id}`)).statusCode).toBe(204);
    expect((await Array.fromAsync(cloud.bucket.list(''))).filter((key) => key.includes(id))).toEqual([]);
  });

  test("a run's pictures show in the report that the documented curl gets, and in a fetched run", async () => {
    const { audit, text } = await run({ urls: at('/a') });
    const manual = readFileSync(new URL('../../docs/aws.md', import.meta.url), 'utf8');
    const [, script] = /```sh\n(api\(\)[^]*?)```/.exec(manual)!;
    const cwd = scratchFolder();
    const env = { PATH: process.env.PATH, ...CALLER, AWS_SESSION_TOKEN: 'session', url: cloud.apiUrl, id: audit.id };
    const { stdout } = await promisify(execFile)('sh', ['-ec', script], { cwd, env });
    expect(readFileSync(path.join(cwd, 'report.json'), 'utf8')).toBe(text);

    const command = (...args: string[]) => runCommand(args, { cwd, env: COMMAND_ENV });
    expect(await command('fetch', cloud.apiUrl, audit.id, 'out')).toMatchObject({ exit: 0 });
    expect(readFileSync(path.join(cwd, 'out/report.html'), 'utf8')).toBe(
      await cloud.text(`runs/${audit.id}/report.html`),
    );
    expect((await command('prune', 'out', '--out', 'pruned', '--whole-site')).exit).toBe(0);

    const browser = await launchPuppeteer();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    for (const url of [stdout.trim().split('\n').at(-1), `file://${cwd}/out/report.html`]) {
      const picture = page.waitForResponse((response) => response.url().includes('.png'));
      await page.goto(`${url}#/page?id=0`);
      expect([(await picture).status(), (await picture).headers()['content-type']]).toEqual([200, 'image/png']);
    }
  });

  test('a waiting client asks little of AWS, and gets 503 for a fault that may pass', async () => {
    const { id, execution } = await stuckAudit();
    const look = () => cloud.lambda.invoke('http', httpEvent('GET', `/audits/${id}`));
    for (const [failing, status, name, answer] of [
      ['s3:GetObject', 403, 'AccessDenied', 500],
      ['states:DescribeExecution', 500, 'InternalFailure', 503],
    ] as const) {
      cloud.faults.onCall = ({ action }) => (action === failing ? [status, name] : undefined);
      expect((await look()).statusCode).toBe(answer);
    }

    // As if it had been running for a minute.
    const record = JSON.parse(await cloud.text(`audits/${id}.json`));
    record.audit.createdAt = new Date(Date.now() - 60_000).toISOString();
    await cloud.bucket.put(`audits/${id}.json`, JSON.stringify(record));
    const actions: string[] = [];
    cloud.faults.onCall = ({ action }) => void actions.push(action);
    expect((await look()).headers['retry-after']).toBe('15');
    actions.length = 0;
    await look();
    expect(actions.filter((action) => action !== 's3:ListBucket')).toEqual(['s3:GetObject']);
    execution.stop('ABORTED');
  });

  test('doctor passes a sound deployment, and names a bus that refuses its event', async () => {
    const doctor = () => runCommand(['doctor', cloud.apiUrl, `${site.url}/a`], { env: COMMAND_ENV });
    const sound = await doctor();
    expect([sound.exit, sound.stdout.match(/^\S+/gm)]).toEqual([0, Array(8).fill('ok')]);
    cloud.faults.onCall = ({ action }) => (action === 'events:PutEvents' ? [400, 'AccessDeniedException'] : undefined);
    expect(await doctor()).toMatchObject({
      exit: 1,
      stdout: expect.stringMatching(/\nfailed +Announcing it on the event bus\n +events:PutEvents\n +A bus in another/),
    });
    await cloud.executions.at(-1)!.ended;
  });

  test('a cancelled audit keeps a report of what it had seen, and a deleted one is stopped', async () => {
    const { id } = await client().start({ urls: at('/a', '/hang', '/c'), selectors: ['.btn'], concurrency: 1 });
    await until(() => loadsOf('/hang') > 0);
    expect((await client().get(id)).progress).toEqual({ planned: 3, done: 1, failed: 0 });
    expect(await client().cancel(id)).toMatchObject({ status: 'cancelled', complete: false });
    const report = await client().report(id);
    expect(report.gaps.map(({ code }) => code)).toEqual(['cancelled', 'pages-not-audited']);
    expect([report.selectors[0].count, loadsOf('/c')]).toEqual([2, 0]);

    const stuck = await stuckAudit();
    await client().delete(stuck.id);
    expect(stuck.execution.status).toBe('ABORTED');
  });
});

test('a schedule makes one run of each time, and compares it with the last that saw a page', async () => {
  const [{ Properties }] = cloud.template.ofType('Scheduler::Schedule');
  const fire = (time: string) =>
    cloud.lambda.invoke(
      'schedule',
      JSON.parse(Properties.Target.Input.replace('<aws.scheduler.scheduled-time>', time)),
    );
  routes['/changing'] = html('<p class=btn>');
  const firings = await Promise.all([fire('2026-03-01T03:30:00Z'), fire('2026-03-01T03:30:00Z')]);
  const { id } = firings.find(({ result }) => result === 'started');
  await client().wait(id);
  expect(await fire('2026-03-01T03:30:00Z')).toEqual({ result: 'handled-before' });
  expect(loadsOf('/changing')).toBe(1);

  routes['/changing'] = { status: 403 };
  const refused = await client().wait((await fire('2026-03-01T15:30:00Z')).id);
  expect(refused).toMatchObject({ status: 'failed', complete: false, error: { code: 'no-pages' } });
  expect(refused.error?.message).toMatch(/^No page was audited. 1 page failed. The first: The server answered 403/);
  expect((await cloud.executions.at(-1)!.ended).error).toBeDefined();
  expect(eventsOf(refused.id)).toMatchObject([{ Detail: { audit: { status: 'failed' } } }]);

  routes['/changing'] = html('<p>');
  const next = await client().wait((await fire('2026-03-02T03:30:00Z')).id);
  expect(next.schedule).toMatchObject({ name: 'nightly', previousId: id, changed: true });
  expect((await client().diff(next.id)).selectors.newlyUnused).toMatchObject([{ selector: '.btn' }]);
  await cloud.executions.at(-1)!.ended;
  expect(eventsOf(next.id)[0].Detail.changes.newlyUnused).toBe(1);
});

describe('invoked directly', () => {
  const auditPage = (event: object) => cloud.lambda.invoke('audit-page', event);

  test('parse-args, orchestrate and encode-json work together', async () => {
    const { options } = await cloud.lambda.invoke('parse-args', { argv: ['-s', '.btn', 'example.com'] });
    const report = await cloud.lambda.invoke('orchestrate', { urls: at('/a'), selectors: options.selectors });
    expect(report).toMatchObject({ complete: true, selectors: [{ selector: '.btn', count: 2 }] });
    const { body } = await cloud.lambda.invoke('encode-json', { run: report.id, format: 'csv' });
    expect(body).toContain('.btn');
    await expect(cloud.lambda.invoke('encode-json', { run: '../out' })).rejects.toMatchObject({
      name: 'invalid-request',
    });
  });

  test('audit-page answers with links to its pictures, and takes no setting of the machine', async () => {
    const result = await auditPage({ url: `${site.url}/a`, selectors: ['.btn'] });
    expect(result.counts).toEqual({ '.btn': 2 });
    expect((await fetch(result.screenshotUrls[0])).headers.get('content-type')).toBe('image/png');
    for (const setting of [
      { chromePath: 'chrome' },
      { proxy: site.url },
      { css: ['./a.css'] },
      { runId: 'other' },
      { browsers: ['firefox'] },
    ]) {
      await expect(auditPage({ url: `${site.url}/a`, ...setting })).rejects.toMatchObject({ name: 'invalid-request' });
    }
  });

  test("audit-page draws with the deployment's fonts, and warns of text that they lack", async () => {
    routes['/drawn'] = html('<p>&#x2ebf0;');
    routes['/blank'] = html('<p>&#x2ebf1;');
    const warningsOf = async (page: string) => (await auditPage({ url: site.url + page, selectors: ['p'] })).warnings;
    expect(await warningsOf('/drawn')).toEqual([]);
    expect(await warningsOf('/blank')).toMatchObject([{ code: 'font-missing' }]);
  });

  test("the browser stays warm without the role's credentials, is replaced when it dies, and leaves no files", async () => {
    const event = { url: `${site.url}/c`, selectors: ['.btn'], screenshots: false };
    await auditPage(event);
    const [{ child, tempFolder }] = browserSandboxes();
    const proc = (id: unknown, file: string) => readFileSync(`/proc/${String(id)}/${file}`, 'utf8');
    const browserId = () =>
      proc(child!.pid, `task/${child!.pid}/children`)
        .trim()
        .split(' ')
        .findLast((id) => proc(id, 'cmdline').includes('--headless'));
    const first = browserId();
    expect(proc(first, 'environ')).toContain('TMPDIR');
    expect(proc(first, 'environ')).not.toMatch(/AWS_|secret-of-the-role/);
    await auditPage(event);
    expect(browserId()).toBe(first);

    const countBefore = readdirSync(tempFolder).length;
    writeFileSync(path.join(tempFolder, 'core.chromium.17'), 'dump');
    process.kill(Number(first), 'SIGKILL');
    await until(() => !proc(child!.pid, `task/${child!.pid}/children`).split(' ').includes(first!));
    expect((await auditPage(event)).counts).toEqual({ '.btn': 1 });
    expect(browserId()).not.toBe(first);
    expect(readdirSync(tempFolder)).toHaveLength(countBefore);
  });
});
