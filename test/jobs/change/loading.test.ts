// A swap reaches a stylesheet however the page loads it.
import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { judge, linked } from '../../support/judged.ts';
import { readPicture } from '../../support/pixels.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { html, serve } from '../../support/site.ts';
import { spellProperty, swapEach } from '../../support/swapped.ts';

const [OLD, NEW] = ['b { order: 1 }', 'b { order: 2 }'];
const swaps = [{ stylesheet: 's.css', text: NEW }];
const hashOf = (text: string) => `sha256-${createHash('sha256').update(text).digest('base64')}`;
const shadow = (mode: string, content: string) => `<div><template shadowrootmode=${mode}>${content}</template></div>`;

test('imports, other origins, shadow roots, frames, hashes and policies', async () => {
  const cdn = await serve({ '/s.css': { body: OLD, headers: { 'access-control-allow-origin': '*' } } });
  const strict = (policy: string, body: string) => ({ body, headers: { 'content-security-policy': policy } });
  const pages = {
    '/imported': linked('<b></b>', '/outer.css'),
    '/inline-import': html('<style>@import "/s.css";</style><b></b>'),
    '/other-origin': linked('<b></b>', `${cdn.origin}/s.css`),
    '/integrity': html(`<link rel=stylesheet href=${cdn.origin}/s.css crossorigin integrity=${hashOf(OLD)}><b></b>`),
    '/open': html(`<b></b>${shadow('open', '<link rel=stylesheet href=/s.css><b></b>')}`),
    '/closed': html(`<b></b>${shadow('closed', '<style>@import "/s.css";</style><b></b>')}`),
    '/framed': html('<b></b><iframe src=/imported></iframe>'),
    '/self': strict("default-src 'none'; style-src 'self'", linked('<b></b>')),
    '/nonce': strict("style-src 'nonce-abc'", html('<link rel=stylesheet nonce=abc href=/s.css><b></b>')),
    '/redirected': linked('<b></b>', '/moved.css'),
    '/query': linked('<b></b>', '/s.css?v=3'),
    '/print': html('<link rel=stylesheet media=print href=/s.css><b></b>'),
    '/late': html(`<link rel=preload as=style href=/s.css onload="this.rel='stylesheet'"><b></b>`),
    '/twice': linked('<link rel=stylesheet href=/s.css><b></b>'),
    // What a script adds is on both sides.
    '/added': linked(`<b></b><i></i><script>document.styleSheets[0].insertRule('i { order: 5 }')</script>`),
  };
  const routes = {
    ...pages,
    '/s.css': { body: OLD, headers: { 'cache-control': 'max-age=999' } },
    '/outer.css': '@import "s.css" layer(x);',
    '/moved.css': { status: 302, headers: { location: '/s.css' } },
  };
  const paths = Object.keys(pages);
  const { report } = await judge(routes, { paths, swaps, concurrency: 2 });
  const found = report.pages.map(({ change, error }, index) => [
    paths[index],
    error ?? change!.properties.map(spellProperty),
  ]);
  expect(found).toEqual(paths.map((path) => [path, [`b order: 1 → 2 ×1${path === '/print' ? ' (print)' : ''}`]]));
  expect([report.gaps, report.pages.flatMap(({ warnings }) => warnings), report.change!.untested]).toEqual([
    [],
    [],
    [],
  ]);
});

test("relative URLs start where the old file's did, and a new import may be a new file", async () => {
  const { report, origin } = await judge(
    { '/': linked('<b></b><i></i>', '/css/s.css'), '/css/s.css': 'b { cursor: url(a.png), auto }' },
    {
      swaps: [
        { stylesheet: 's.css', text: '@import "parts/new.css"; b { cursor: url(../b.png), auto }' },
        { stylesheet: 'parts/new.css', text: 'i::before { content: "é" }' },
      ],
    },
  );
  expect(report.change!.properties.map(spellProperty)).toEqual([
    `b cursor: url("${origin}/css/a.png"), auto → url("${origin}/b.png"), auto ×1`,
    'i::before content: none → "é" ×1',
  ]);
  expect(report.complete).toBe(true);
});

test('an element counts once over viewports and steps, and the page is put back for each step', async () => {
  const body = `<b>x</b><button onclick="if (getComputedStyle(this).display !== 'none') this.className = 'open'">y</button>`;
  const { changes } = await swapEach(
    [{ body, before: OLD, after: `${NEW} .open { z-index: 1 } button { visibility: hidden }` }],
    {},
    {
      viewports: ['800x600', '400x600'],
      steps: [{ click: 'button' }],
    },
  );
  expect(changes[0].elementCount).toBe(2);
  expect(changes[0].properties.map(spellProperty)).toEqual([
    'b order: 1 → 2 ×1 (800x600)',
    'button visibility: visible → hidden ×1 (800x600)',
    '.open z-index: auto → 1 ×1 (800x600, after step 1)',
  ]);
});

test('each state that shows something new is pictured, and an unchanged page is not', async () => {
  const path = scratchFolder();
  const box = 'body { margin: 0 } div { width: 50px; height: 40px; background: #f00 }';
  const after = `${box} @media (max-width: 300px) { div { background: #00f } } div:hover { width: 70px }`;
  const cases = ['<div></div>', '<p>'].map((body) => ({ body, before: box, after }));
  const { changes, report } = await swapEach(cases, {}, { path });
  const pictured = changes[0].screenshots.map(({ state, ...sides }) => {
    const [old, current] = [readPicture(path, sides.before), readPicture(path, sides.after)];
    return [
      state,
      current.width,
      old.boundsOf([255, 0, 0]),
      current.boundsOf([255, 0, 0]),
      current.boundsOf([0, 0, 255]),
    ];
  });
  expect(pictured).toEqual([
    ['300px wide', 300, [0, 0, 50, 40], undefined, [0, 0, 50, 40]],
    ['hover', 1280, [0, 0, 50, 40], [0, 0, 70, 40], undefined],
  ]);
  expect([changes[1].screenshots, report.pages[1].screenshots]).toEqual([[], []]);
});

test('a change to 20,000 elements has exact totals, and capped details', async () => {
  const body = Array.from({ length: 20_000 }, (_, index) => `<b style="--n: ${index}"></b>`).join('');
  const { changes } = await swapEach([
    { body, before: 'b { order: var(--n) }', after: 'b { order: calc(var(--n) + 1) }' },
  ]);
  expect([changes[0].elementCount, changes[0].followerCount, changes[0].properties.length]).toEqual([20_000, 0, 100]);
});

test('a page is swapped although the page before it in the tab was tried in a forced state', async () => {
  const routes = {
    '/a': linked('<b>a</b>'),
    '/b': linked('<b>b</b>'),
    '/s.css': { body: 'b:hover { order: 1 }', headers: { 'cache-control': 'max-age=999' } },
  };
  const hovered = [{ stylesheet: 's.css', text: 'b:hover { order: 2 }' }];
  const { report } = await judge(routes, { paths: ['/a', '/b'], swaps: hovered, concurrency: 1 });
  expect(report.pages.map(({ change }) => change!.elementCount)).toEqual([1, 1]);
});
