// What an audit asks a site for, beyond what the page asks for itself.
import { expect, test } from 'vitest';
import { expectOutcomes, judge, linked, rulesFor } from '../support/judged.ts';

const later = (code: string) => `<script>onclick = async (event) => { ${code} }</script>`;
const numbers = (length: number) => Array.from({ length }, (_, index) => index);
const urlsOf = (requests) => requests.map(({ url }) => url);

test.for([
  later(`if (confirm('Sure?')) fetch('/it.html')`),
  later(`if (!window.confirm('Sure?')) return; $.getScript('/it.js')`),
  later(`const isSure = await dialogs.confirm('Sure?'); if (isSure) import('/it.js')`),
  later(`confirm('Sure?') && go(); function go() { fetch('/it.html') }`),
  later(`const get = (url) => fetch(url); get('/other.json'); Swal.fire({}).then(() => get('/it.html'))`),
  later(`fetch('/it.html', { method: 'POST' })`),
  later(`const options = { method: 'put' }; fetch(event.base + '/it.html', options)`),
  later(`const routes = { save: '/it.html' }; $.post(routes.save); fetch(event.url)`),
  later(`request.open('DELETE', '/it.html'); fetch(event.url)`),
  later(`$.ajax({ url: '/it.js', type: 'POST' })`),
  later(`fetch('/items/4/destroy/it.html')`),
  `<b data-save-url=/it.html></b>${later(`fetch(event.target.dataset.saveUrl, { method: 'POST' })`)}`,
  `<script type=text/jsx>const b = <b onClick={() => confirm('Sure?') && fetch('/it.html')} /></script>`,
  '<b hx-get=/it.html hx-confirm=Sure?></b>',
  '<div hx-confirm=Sure?><p><br><b hx-get=/it.html></b></div>',
  '<b hx-post=/it.html></b>',
  '<b data-url=/it.html data-turbo-method=delete></b>',
  '<b data-url=/it.js data-method=post></b>',
])('what is held back is not requested, and leaves no name unused: %s', async (body) => {
  const { requests, report } = await expectOutcomes(body, { '.in-answer': 'script' });
  expect(urlsOf(requests).filter((url) => url.includes('/it.'))).toEqual([]);
  expect(report.pages[0].warnings).toContainEqual({
    code: 'request-withheld',
    message: expect.stringMatching(/\/it\./),
  });
});

test.for([
  later(`fetch('/it.html', { method: 'POST' }); fetch('/it.html')`),
  later(`if (confirm('Sure?')) go(); fetch('/it.html')`),
  later(`confirm('Sure?') && go(); go(); function go() { fetch('/it.html') }`),
  later(`$templateCache.put('/it.html', ''); fetch(event.url)`),
  later(`fetch('/items/1/delete.json'); fetch('/it.html'); import('/assets/delete.js')`),
  '<div hx-confirm=Sure?></div><b hx-get=/it.html></b>',
])('what is also plainly loaded is read: %s', async (body) => {
  await expectOutcomes(body, { '.in-answer': 'script', '.ghost': 'unused' }, { '/it.html': '<p class=in-answer>' });
});

const LOGIN = { cookies: { sid: 'abc123def456' }, headers: { 'x-key': 'key123key456' } };

test('credentials go only with code and styles that the page plainly would load', async () => {
  const script = later(`import('/module.js'); new Worker('/worker.js'); link.href = '/dark.css'; fetch('/row.html');
    f('/guess.js', '/guess.css'); r.u = (id) => '/' + { 7: 'chunk' }[id] + '.js'`);
  const sheet = '.a { top: 0 } /*# sourceMappingURL=/maps/s.json */';
  const { requests } = await judge({ '/': linked(script), '/s.css': sheet }, LOGIN);
  const sentWith = (test) => [...new Set<string>(urlsOf(requests.filter(({ headers }) => test(headers))))].sort();
  expect(sentWith((headers) => !headers.cookie && !headers['x-key'])).toEqual([
    '/guess.css',
    '/guess.js',
    '/maps/s.json',
    '/row.html',
  ]);
  expect(sentWith((headers) => headers.cookie && headers['x-key'])).toEqual(
    expect.arrayContaining(['/chunk.js', '/dark.css', '/module.js', '/worker.js']),
  );
});

test.for([{ status: 401 }, { status: 302, headers: { location: '/login' } }])(
  'a template that needs the login leaves no name unused, unless it is set aside: %o',
  async (refusal) => {
    const routes = { '/row.html': refusal, '/login': '<!doctype html><p>' };
    const body = later(`fetch('/row.html')`);
    await expectOutcomes(body, { '.in-row': 'script' }, routes, LOGIN);
    await expectOutcomes(body, { '.in-row': 'unused' }, routes, { ...LOGIN, ignoreEvidence: ['row.html'] });
  },
);

test('guessing stops along a line that leads nowhere, and real files are still found', async () => {
  const guesses = numbers(100).map((index) => `'src/m${index}.js'`);
  const chunks = numbers(30).map((index) => `${index}: 'c${index}'`);
  const script = later(`f(${guesses.join()}, 'lib/real.js'); r.u = (id) => '/js/' + { ${chunks.join()} }[id] + '.js'`);
  const routes = { '/lib/real.js': `f('real')`, '/js/c29.js': `f('last-chunk')` };
  const expected = { '.real': 'script', '.last-chunk': 'script', '.ghost': 'unused' };
  const { requests } = await expectOutcomes(script, expected, routes);
  expect(urlsOf(requests).filter((url) => url.startsWith('/src/')).length).toBe(10);
});

test("an app's own pages, or its answer to any address, are not asked for one by one", async () => {
  const page = linked('<script src=/app.js></script>');
  const paths = numbers(40).map((index) => `/r${index}.html`);
  const { requests } = await judge({
    ...Object.fromEntries(['/', ...paths].map((path) => [path, page])),
    '/s.css': '',
    '/app.js': `self.routes = ${JSON.stringify(paths)}; onclick = (event) => fetch(event.url)`,
  });
  expect(urlsOf(requests).filter((url) => paths.includes(url))).toEqual(paths.slice(0, 10));
});

test("Vite's dev server is asked for what the app imports, and not for what its client mentions", async () => {
  const { requests, outcomes } = await judge({
    '/': linked(`<script type=module src=/@vite/client></script>${later(`import('/src/lazy.js'); f('server.js')`)}`),
    '/s.css': rulesFor(['.lazy']),
    '/@vite/client': { headers: { 'content-type': 'text/javascript' }, body: `self.f = ['vite.config.js', './a.js']` },
    '/src/lazy.js': `f('lazy')`,
  });
  expect([outcomes, urlsOf(requests).filter((url) => url.endsWith('.js'))]).toEqual([
    { '.lazy': 'script' },
    ['/src/lazy.js'],
  ]);
});

test('a script past the parsing limit is named, and read as words', async () => {
  const routes = { '/big.js': `self.a = 'state-1234-on' //${' '.repeat(2 ** 23)}` };
  const expected = { '.state-1234-on': 'script', '.ghost': 'unused' };
  const { report, origin } = await expectOutcomes('<script src=/big.js></script>', expected, routes);
  expect(report.pages[0].warnings).toEqual([
    { code: 'script-too-large', message: expect.stringContaining(`${origin}/big.js`) },
  ]);
});

test('inline source maps of 9 MB count for nothing', async () => {
  const map = `sourceMappingURL=data:application/json;base64,${'eyJ2'.repeat(2_400_000)}`;
  const { outcomes, report } = await judge({
    '/': linked('<script src=/a.js></script>'),
    '/a.js': `self.a = 'lit'; // remark\n//# ${map}`,
    '/s.css': `${rulesFor(['.lit', '.remark'])}\n/*# ${map} */`,
  });
  expect([outcomes, report.pages[0].warnings]).toEqual([{ '.lit': 'script', '.remark': 'unused' }, []]);
});
