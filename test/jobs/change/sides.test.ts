// How the two sides of a comparison come about. What is compared on them has tests of its own.
import { expect, test } from 'vitest';
import { handler as orchestrate } from '../../../functions/orchestrate.ts';
import { networkRequestSchema } from '../../../lib/contracts/request/network-request.ts';
import { linked } from '../../support/judged.ts';
import { bytesOfRun, scratchFolder } from '../../support/scratch.ts';
import { serveApi } from '../../support/service.ts';
import { html, serve } from '../../support/site.ts';

const redirect = (location: string) => ({ status: 302, headers: { location } });
const sitemap = (...urls: string[]) => `<urlset>${urls.map((url) => `<url><loc>${url}</loc></url>`).join('')}</urlset>`;
const byPath = ({ pages }, read) => Object.fromEntries(pages.map((page) => [new URL(page.url).pathname, read(page)]));
const outcomeOf = ({ status, error, gaps, change }) =>
  error?.code ?? gaps[0]?.code ?? change?.onlyIn ?? change?.elementCount ?? status;

test('two folders with other base paths, and the pages that only one has', async () => {
  const page = (base: string) => linked('<b>a</b>', `${base}/s.css`);
  const folder = scratchFolder({
    'old/index.html': page(''),
    'old/gone.html': page(''),
    'old/moved.html': page(''),
    'old/s.css': 'b { order: 1 }',
    'new/index.html': page('/pr'),
    'new/fresh.html': page('/pr'),
    'new/moved.html': html('<b>a</b>'),
    'new/s.css': 'b { order: 1 }',
  });
  const request = { urls: [`${folder}/old`], compare: `${folder}/new`, path: `${folder}/out`, screenshots: false };
  const report = await orchestrate(request);
  expect(byPath(report, outcomeOf)).toEqual({
    '/': 0,
    '/gone.html': 'before',
    '/moved.html': 1,
    '/fresh.html': 'after',
  });
  expect(report.pages[0].change?.comparedUrl).toMatch(/:\d+\/pr\/$/);

  const resumed: boolean[] = [];
  const onEvent = (event) => void resumed.push(...(event.type === 'page' ? [event.resumed] : []));
  expect(await orchestrate({ ...request, resume: true }, { onEvent })).toEqual(report);
  expect(resumed).toEqual([true, true, true, true]);
});

test('an other side that is not its own, or that fails, is never "no change"', async () => {
  const away = await serve({ '/': html('elsewhere') });
  const page = linked('<b>a</b>');
  const paths = ['/back', '/borrowed', '/walled', '/broken', '/linked'];
  const sharing = (origin: string) =>
    linked(
      `<link rel=stylesheet href=${origin}/lib-5f3a9c1b.css><link rel=stylesheet href=${away.origin}/gone.css>`,
      `${origin}/s.css`,
    );
  const live = await serve({
    ...Object.fromEntries(paths.map((path) => [path, page])),
    '/s.css': 'b { order: 1 }',
    '/borrowed': linked('<b>a</b>', '/edited.css'),
    '/edited.css': 'b { order: 1 }',
    '/unchanged': sharing(''),
    '/lib-5f3a9c1b.css': 'b { top: 0 }',
    '/away': redirect(away.origin),
    '/sitemap.xml': sitemap(...paths, '/away', '/unchanged'),
  });
  const preview = await serve({
    '/back': redirect(`${live.origin}/back`),
    '/borrowed': linked('<b>a</b>', `${live.origin}/edited.css`),
    '/edited.css': 'b { order: 2 }',
    '/unchanged': sharing(live.origin),
    '/walled': redirect('/login'),
    '/login': html('<form><input name=user><input type=password></form>'),
    '/broken': { status: 500 },
    '/away': redirect(away.origin),
    '/linked': linked('<b>a</b><a href=/unlisted></a>'),
    '/unlisted': page,
    '/listed': page,
    '/s.css': 'b { order: 1 }',
    '/robots.txt': `Sitemap: ${live.origin}/sitemap.xml`,
    '/sitemap.xml': sitemap(`${live.origin}/listed`, `${live.origin}/back`),
  });
  const report = await orchestrate({ sitemaps: [live.origin], compare: preview.origin, crawl: true, retries: 0 });
  expect(byPath(report, outcomeOf)).toEqual({
    '/back': 'sides-mixed',
    '/borrowed': 'sides-mixed',
    '/walled': 'login-required',
    '/broken': 'http-error',
    '/away': 'skipped',
    '/linked': 0,
    '/unchanged': 0,
    '/listed': 'after',
    '/unlisted': 'after',
  });
  expect(byPath(report, ({ warnings }) => warnings.map(({ message }) => message))['/unchanged']).toEqual([
    expect.stringMatching(/^The stylesheet .*gone.css did not load/),
  ]);
  expect(report.complete).toBe(false);
  expect(report.pages[2].error?.message).toMatch(/^On the other side, at .*"origins"/);
});

test('steps run on both sides, and secrets go to the other only if `origins` names it', async () => {
  const routes = (side: number) => ({
    '/login': html('<form action=/in><input id=word type=password><button>Go</button></form>'),
    '/in': { headers: { 'set-cookie': `session=s3ss10n-of-${side}` }, body: html('in') },
    '/': html('<b>a</b>'),
    '/next': ({ headers }) =>
      linked('<input id=pin type=password>', `/${/s3ss[\w-]+/.exec(headers.cookie ?? '')?.[0] ?? 'no'}.css`),
  });
  const [live, preview] = [await serve(routes(1)), await serve(routes(2))];
  const folder = scratchFolder();
  const request = {
    urls: [`${live.origin}/?token=t0k3n9f2c41d7`],
    compare: preview.origin,
    headers: { 'X-Key': 'k3y-9f2c41d7' },
    cookies: { given: 'c00k13-9f2c' },
    basicAuth: { username: 'ann', password: 'p4ss-9f2c' },
    login: { url: `${live.origin}/login`, steps: [{ type: '#word', text: 'w0rd-9f2c' }, { click: 'button' }] },
    steps: [{ goTo: `${live.origin}/next` }, { type: '#pin', text: 'p1n-9f2c' }],
    screenshots: false,
  };
  const seen = () =>
    preview.requests
      .splice(0)
      .filter(({ url }) => !/\.(ico|css)$/.test(url))
      .map(({ url, headers }) =>
        [url, headers['x-key'], headers.cookie, headers.authorization].filter(Boolean).join(' '),
      );

  const [closed] = (await orchestrate(request)).pages;
  expect(new Set(seen())).toEqual(new Set(['/', '/next']));
  expect(closed.gaps).toMatchObject([{ code: 'step-failed', message: expect.stringContaining('types a password') }]);

  const [open] = (await orchestrate({ ...request, origins: [live.origin, preview.origin], path: folder })).pages;
  expect(seen().find((line) => line.startsWith('/?'))).toMatch(/token=t0k3n.* k3y-9f2c41d7 .*s3ss10n-of-2.* Basic /);
  expect(open).toMatchObject({ gaps: [], change: { elementCount: 0 } });
  expect(open.warnings.map(({ message }) => message).join('\n')).toMatch(/^On the other side: .*\*\*\*\.css/m);
  expect(bytesOfRun(folder)).not.toMatch(/9f2c|s3ss10n/);
});

test('rules that differ and that no page shows are dead or untested, whatever their hashes', async () => {
  const build = (hash: string, css: string, lateCss: string) => ({
    [`${hash}/index.html`]: linked(`<b class=_btn_${hash}_1>a</b><script src=/app-${hash}Xy1.js></script>`),
    [`${hash}/app-${hash}Xy1.js`]: `onclick = () => {
      document.head.append(Object.assign(document.createElement('link'), { rel: 'stylesheet', href: '/cart-${hash}Xy1.css' }));
      document.body.append(Object.assign(document.createElement('dialog'), { className: '_box_${hash}_3' }));
    }`,
    [`${hash}/cart-${hash}Xy1.css`]: lateCss,
    [`${hash}/s.css`]: `@keyframes _spin_#_9 { to { top: 0 } } ._btn_#_1 { animation: _spin_#_9 1s } ${css}
      ._btn_#_1:visited { background: url(/logo-#Xy1.png) }`.replaceAll('#', hash),
  });
  const folder = scratchFolder({
    ...build('k3x9a', '.relic { top: 0 } ._box_#_3 { top: 0 }', 'b { top: 0 }'),
    ...build('q7m2b', '._box_#_3 { top: 1px }', 'b { top: 1px }'),
  });
  const { change, gaps } = await orchestrate({ urls: [`${folder}/k3x9a`], compare: `${folder}/q7m2b` });
  expect([gaps, change?.elementCount]).toEqual([[], 0]);
  expect(change?.untested.map(({ selector, edit, isDead }) => [selector, edit, isDead]).sort()).toEqual([
    ['._box_q7m2b_3', 'edited', undefined],
    ['.relic', 'removed', true],
    ['the whole file', 'edited', undefined],
  ]);
});

test('a service with room for one page compares, and keeps the other side behind its guard', async () => {
  const [live, preview, barred] = [
    await serve({ '/': html('<b>a</b>') }),
    await serve({ '/': html('<b style="order: 1">a</b>') }),
    await serve({}),
  ];
  const { client } = await serveApi([live.origin, preview.origin], { concurrency: 1 });
  const compare = ({ origin }) => client.audit({ urls: [live.origin], compare: origin, screenshots: false });
  const reports = await Promise.all([compare(preview), compare(barred)]);
  expect(reports.map(({ pages }) => outcomeOf(pages[0] as never))).toEqual([1, 'host-not-allowed']);
  expect(barred.requests).toEqual([]);
});

test.each([
  [{ selectors: ['a'] }, /counts selectors or compares/],
  [{ swaps: [{ stylesheet: 's.css', text: '' }] }, /--swap or --compare/],
  [{ static: true }, /--static/],
  [{ browsers: ['firefox'] }, /A comparison needs chrome/],
  [{ compare: './no-such-folder' }, /--compare: .* is no file or folder/],
  [{ urls: ['http://127.0.0.1:1/', 'http://127.0.0.1:2/'] }, /one site/],
])('%j is refused', async (settings, message) => {
  const request = { urls: ['http://127.0.0.1:1/'], compare: 'http://127.0.0.1:3/', ...settings };
  await expect(orchestrate(request as never)).rejects.toThrow(message);
});

test('a service compares with URLs alone', () => {
  const parse = (compare: string) => networkRequestSchema.safeParse({ urls: ['https://a.test'], compare });
  expect(parse('b.test').data?.compare).toBe('https://b.test/');
  expect(parse('/etc').error?.message).toMatch(/reads no local files/);
});
