import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { handler as orchestrate } from '../../../../functions/orchestrate.ts';
import { parseGate } from '../../../../lib/contracts/request/gate.ts';
import { judgeGate } from '../../../../lib/report/gates/gates.ts';
import { add, auditSite, codesOf, lacksFirefox } from '../../../support/browsers.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { html, serve } from '../../../support/site.ts';

const typed = (type: string, body: Buffer | string) => ({ headers: { 'content-type': type }, body });
const CAFE = '<p class="café">';

const WITHOUT_SCRIPTS = {
  '/quirks': '<p class=LOUD><table><tr><td><b><i></b></i></table>',
  '/header': typed('text/html; charset=iso-8859-1', Buffer.from(`<meta charset=utf-8>${CAFE}`, 'latin1')),
  '/mark': typed('text/html; charset=koi8-r', Buffer.from(`\uFEFF${CAFE}`, 'utf16le')),
  '/late-meta': typed(
    'text/html',
    `<!-- <meta charset=koi8-r> --><title>${'t'.repeat(2000)}</title><meta http-equiv=Content-Type content="text/html; charset=utf-8">${CAFE}`,
  ),
  '/shadows': html(
    `<div><template shadowrootmode=closed><b class=in></b><p><template shadowrootmode="open"><b class=in>`,
  ),
  '/noscript':
    '<!doctype html><head><noscript><img></noscript><link rel=help></head><noscript id=n><b class=in></noscript><template><b class=in></template>',
  '/after-head': '<!doctype html><head></head><noscript><p></noscript><body><b>',
  '/xml': typed(
    'application/xhtml+xml',
    '<html xmlns="http://www.w3.org/1999/xhtml"><body><p class="café"/><b class="in"/></body></html>',
  ),
  '/moved': { status: 301, headers: { location: '/quirks' } },
  '/refresh': html('<meta http-equiv=refresh content="0; url=/target"><b class=in>'),
  '/target': html(CAFE),
  '/guide.txt': 'text',
  '/gone': { status: 404 },
};

test('pages without scripts give what a full load gives', async () => {
  const { origin } = await serve(WITHOUT_SCRIPTS);
  const request = {
    urls: Object.keys(WITHOUT_SCRIPTS).map((page) => origin + page),
    selectors: ['.loud', '.café', '.in', 'tbody', 'img, head > link, noscript#n', 'p > b', '*', 'body > noscript + b'],
  };
  const outcome = async (settings: object) => {
    const { pages, selectors } = await orchestrate({ ...request, ...settings });
    const rows = pages.map(({ finalUrl, title, status, error, counts }) => ({
      finalUrl,
      title,
      status,
      error,
      counts,
    }));
    return { rows, totals: selectors.slice(0, 5).map(({ count }) => count) };
  };
  const served = await outcome({ static: true });
  expect(served.totals).toEqual([1, 5, 3, 1, 2]);
  expect(served).toEqual(await outcome({}));
});

test.for(['chrome', 'firefox'] as const)(
  '%s loads only the documents, and calls nothing unused',
  async (browser, { skip }) => {
    skip(browser === 'firefox' && lacksFirefox);
    const routes = {
      '/': html(`<base href=/docs/><link rel=stylesheet href=/s.css><img src=/i.png><iframe src=/frame></iframe>
      <a href=next hidden>n</a><a href=/#/route>r</a><script>${add('late')}</script>`),
      '/docs/next': html('<a>'),
    };
    const request = { static: true, crawl: true, ignoreRobots: true, selectors: ['a', '.late'], browsers: [browser] };
    const { report, requests } = await auditSite(routes, request);
    expect([...new Set(requests.map(({ url }) => url))].sort()).toEqual(['/', '/docs/next']);
    expect(report.selectors).toMatchObject([
      { count: 3, pageCount: 2 },
      { status: 'unknown', reason: 'static' },
    ]);
    expect([report.complete, codesOf(report.warnings)]).toEqual([true, ['static']]);
    expect(judgeGate(parseGate('unused')!, report).result).toBe('undecided');
  },
);

test("secrets, a login and a redirect's cookies get a page, and walls fail it", async () => {
  const form = html('<form method=post action=/session><input type=password name=pw><button>Go</button></form>');
  const routes = {
    '/login': form,
    '/session': { status: 303, headers: { 'set-cookie': 'sid=s3ssion-v4lue-77', location: '/' } },
    '/': ({ headers }) => html(`<p title="${headers.cookie} ${headers['x-key']}">`),
    '/consent': ({ headers: { cookie = '' } }) =>
      cookie.includes('seen=1')
        ? html('<p>')
        : { status: 302, headers: { 'set-cookie': 'seen=1', location: '/consent' } },
    '/expired': { status: 302, headers: { location: '/login' } },
    '/wall': { headers: { 'cf-mitigated': 'challenge' }, body: html('<p>') },
    '/captcha': html(`<script>${'// long\n'.repeat(500)}</script><div id=px-captcha></div>`),
  };
  const { origin, requests } = await serve(routes);
  const report = await orchestrate({
    urls: ['/', '/consent', '/expired', '/wall', '/captcha'].map((page) => origin + page),
    static: true,
    selectors: ['p'],
    headers: { 'x-key': 'k3y-v4lue-12345' },
    login: { url: `${origin}/login`, steps: [{ click: 'button' }] },
  });
  expect(report.pages.map(({ error, counts }) => error?.code ?? counts.p)).toEqual([
    1,
    1,
    'login-required',
    'bot-wall',
    'bot-wall',
  ]);
  expect(requests.findLast(({ url }) => url === '/consent')?.headers).toMatchObject({
    cookie: 'sid=s3ssion-v4lue-77; seen=1',
    'x-key': 'k3y-v4lue-12345',
  });
  expect(JSON.stringify(report)).not.toMatch(/v4lue/);
});

test('only pages that match are loaded for their pictures, which changes no count', async () => {
  const routes = {
    '/': html(`<p class=k>x</p><script>${add('k')}</script>`),
    '/none': html('<script src=/a.js></script>'),
  };
  const out = scratchFolder();
  const { report, requests } = await auditSite(routes, { static: true, selectors: ['.k'], path: out }, ['/', '/none']);
  expect(report.pages.map(({ counts, screenshots }) => [counts['.k'], screenshots.length])).toEqual([
    [1, 1],
    [0, 0],
  ]);
  expect(codesOf(report.pages[0].warnings)).toEqual(['static-differs']);
  expect(existsSync(path.join(out, report.pages[0].screenshots[0]))).toBe(true);
  expect(requests.map(({ url }) => url)).not.toContain('/a.js');
});

test.each([
  [{}, '--static counts selectors. Name them with -s'],
  [{ selectors: ['p'], waitFor: 'p', steps: [{ click: 'p' }] }, 'cannot be used with steps or --wait-for'],
])('%j is refused', async (settings, message) => {
  await expect(orchestrate({ urls: ['http://127.0.0.1:9/'], static: true, ...settings })).rejects.toThrow(message);
});
