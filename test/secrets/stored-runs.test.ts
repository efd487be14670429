import fc from 'fast-check';
import { expect, test } from 'vitest';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { pruneRun } from '../../lib/prune/prune-run.ts';
import { openRunIn } from '../../lib/store/stored-run.ts';
import { codesOf } from '../support/browsers.ts';
import { judge, linked } from '../support/judged.ts';
import { bytesOfRun, scratchFolder } from '../support/scratch.ts';
import { html, serve } from '../support/site.ts';

/** A site that repeats each secret wherever a report quotes from, at a distance from the cuts that `pad` sets. */
function echoingSite(secrets: string[], sessionCookie: string, pad: string) {
  const each = (write: (secret: string, index: number) => string) => secrets.map(write).join('\n');
  const url = encodeURIComponent;
  return {
    '/login': html(
      '<form action=/session method=post><input id=user name=u><input id=pass type=password name=p><button>go</button></form>',
    ),
    '/session': { status: 303, headers: { location: '/done', 'set-cookie': `session=${sessionCookie}` } },
    '/done': html('in'),
    '/': `<!doctype html><title>${pad}${pad}${each((secret) => secret)}</title><link rel=stylesheet href=/s.css>
      <style>${each((secret) => `.k { background: url("data:,${url(secret)}") }`)}</style><input id=q>
      ${each((secret) => `<a class="k ${secret}" id="${secret}" title="${pad}${secret}" href="/next?page=2&t=${url(secret)}">x</a>`)}
      <script src=/app.js></script><script src="/gone.js?t=${url(secrets[0])}"></script>
      <script>fetch('/me').then((answer) => answer.json()); history.replaceState(0, '', '/?t=${url(secrets[1])}')</script>`,
    '/next': html('<p>next'),
    '/s.css': each((secret, index) => `.later-${index}, .role-${index}, [data-t="${secret}"] { top: 0 }`),
    '/app.js': each(
      (secret, index) =>
        `onclick = () => { f("${secret}${pad}"); document.body.classList.add("later-${index}"); f("${pad}${secret}") }`,
    ),
    '/me': {
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(secrets.map((token, index) => ({ token, role: `role-${index}` }))),
    },
  };
}

test('no byte of a run holds a secret that the site echoes', async () => {
  const characters = (alphabet: string, maxLength: number) =>
    fc
      .noBias(fc.array(fc.constantFrom(...Array.from(alphabet)), { minLength: 12, maxLength, size: 'max' }))
      .map((list) => list.join(''));
  const secret = fc
    .oneof(characters('QZXJ2345679qzxj', 16), characters('QZXJ2345679qzxj+/_-', 90))
    .map((text) => `K7${text}`);
  const secrets = fc.uniqueArray(secret, { minLength: 9, maxLength: 9 });
  for (const [index, [values, padLength]] of fc
    .sample(fc.tuple(secrets, fc.nat(60)), { seed: 14, numRuns: 3 })
    .entries()) {
    const [header, cookie, password, user, loginPassword, typed, stateCookie, stored, session] = values;
    const { origin } = await serve(echoingSite(values, session, ' '.padStart(padLength, '=')));
    const folder = scratchFolder();
    const report = await orchestrate({
      urls: [`${origin}/`],
      path: folder,
      crawl: true,
      selectors: index === 0 ? ['.k', '.later-3'] : [],
      headers: { 'X-Token': `Bearer ${header}` },
      cookies: { sid: cookie },
      basicAuth: { username: 'ann', password },
      login: {
        url: `${origin}/login`,
        steps: [{ type: '#user', text: user }, { type: '#pass', text: loginPassword }, { click: 'button' }],
      },
      steps: [{ type: '#q', text: typed, optional: true }],
      storageState: {
        cookies: [{ name: 'old', value: stateCookie, domain: '127.0.0.1' }],
        origins: [{ origin, localStorage: [{ name: 'auth', value: JSON.stringify({ token: stored }) }] }],
      },
    });
    expect(report.pages.map(({ url, status }) => [url, status])).toEqual([
      [`${origin}/`, 'ok'],
      [`${origin}/next?page=2`, 'ok'],
    ]);
    const bytes = (JSON.stringify(report) + bytesOfRun(folder)).toLowerCase();
    expect(bytes).toContain('later-3');
    const pieces = values.flatMap((value) =>
      Array.from({ length: value.length - 7 }, (_, at) => value.slice(at, at + 8)),
    );
    expect(pieces.filter((piece) => bytes.includes(piece.toLowerCase()))).toEqual([]);
  }
});

test('masking changes no verdict, and a masked stylesheet is not pruned', async () => {
  const folder = scratchFolder();
  const { outcomes, report } = await judge(
    {
      '/': linked('<link rel=stylesheet href=/own.css><p class="compact u-t0ken123" data-t=t0ken123>'),
      '/s.css': '.compact { cursor: default } .dead { top: 0 }',
      '/own.css': '[data-t="t0ken123"] { top: 0 } .u-t0ken123 { top: 0 } .gone { top: 0 }',
    },
    { path: folder, screenshots: false, cookies: { view: 'compact', theme: 'default', sid: 't0ken123' } },
  );
  expect(outcomes).toEqual({
    '.compact': 1,
    '.dead': 'unused',
    '[data-t="xxxxxxxx"]': 1,
    '.u-xxxxxxxx': 1,
    '.gone': 'unused',
  });
  expect(
    report.classes
      .filter(({ status }) => status === 'used')
      .map(({ name }) => name)
      .sort(),
  ).toEqual(['compact', 'u-xxxxxxxx']);
  expect((await pruneRun(await openRunIn(folder))).map((sheet) => sheet.path)).toEqual(['s.css']);
});

test('a link with a token in its path is a gap, and one with the user name is followed', async () => {
  const { origin } = await serve({
    '/login': html('<input id=user><input id=pass>'),
    '/': html(
      '<a href=/users/ann1984>me</a><a href="/cart;jsessionid=t0ken123">cart</a><a href=/feed/t0ken123>feed</a>',
    ),
    '/users/ann1984': html('me'),
    '/cart': html('cart'),
  });
  const login = {
    url: `${origin}/login`,
    steps: [
      { type: '#user', text: 'ann1984' },
      { type: '#pass', text: 'pa55word' },
    ],
  };
  const { pages } = await orchestrate({
    urls: [origin],
    crawl: true,
    selectors: ['a'],
    cookies: { sid: 't0ken123' },
    login,
  });
  expect(pages.map(({ url, gaps }) => [url.slice(origin.length), ...codesOf(gaps)].join(' ')).sort()).toEqual([
    '/ link-has-secret',
    '/cart',
    '/users/ann1984',
  ]);
});

test('an error that stops the run quotes no secret', async () => {
  const { origin } = await serve({ '/map.xml': '<urlset><url><loc>ftp://files.test/t0ken123</loc></url></urlset>' });
  const failure = await orchestrate({ sitemaps: [`${origin}/map.xml`], cookies: { sid: 't0ken123' } }).catch((e) => e);
  expect(failure.message).toContain('ftp://files.test/***');
});
