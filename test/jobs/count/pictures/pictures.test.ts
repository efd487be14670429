import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { pictureName } from '../../../../lib/page/pictures/file-names.ts';
import { auditSite, codesOf, lacksFirefox, lacksWebKit } from '../../../support/browsers.ts';
import { readPicture } from '../../../support/pixels.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { html, serve } from '../../../support/site.ts';

const [RED, BLUE, FILL] = [
  [255, 0, 0],
  [0, 80, 255],
  [1, 222, 3],
];
const STYLE = '<style>body { margin: 0 } .k { width: 100px; height: 40px; background: rgb(1 222 3) }</style>';
const page = (body: string) => html(STYLE + body);
const gap = (pixels: number) => `<div style="height:${pixels}px"></div>`;
const isFontWarning = ({ code }: { code: string }) => code === 'font-missing';

async function picture(body: string, request = {}, routes = {}) {
  const path = scratchFolder();
  const { page: result } = await auditSite({ '/': page(body), ...routes }, { selectors: ['.k'], path, ...request });
  expect(result.error).toBeUndefined();
  return { result, pictures: result.screenshots.map((file) => readPicture(path, file)) };
}

/** The line lies one pixel outside the element and two inside, so it is three further out than what it leaves. */
function expectOutlined({ boundsOf }: ReturnType<typeof readPicture>) {
  const [left, top, right, bottom] = boundsOf(FILL)!;
  expect(boundsOf(RED)).toEqual([left - 3, top - 3, right + 3, bottom + 3]);
}

describe.for(['chrome', 'firefox', 'webkit'] as const)('in %s', (browser) => {
  const it = test.skipIf({ chrome: false, firefox: lacksFirefox, webkit: lacksWebKit }[browser]);
  const request = { browsers: [browser] };

  it('the whole page is pictured, and its CSS cannot hide or move an outline', async () => {
    const { pictures } = await picture(
      `<style>* { outline: 0 !important; box-shadow: none !important } html > :not(body) { display: none !important }</style>
      <header style="height:100vh"></header>${gap(700)}
      <div style="overflow:hidden;width:100px;margin-left:50px"><div class=k></div></div>${gap(460)}`,
      request,
    );
    expect(pictures.map(({ height }) => height)).toEqual([2000]);
    expect(pictures[0].boundsOf(RED)).toEqual([49, 1499, 151, 1541]);
    expectOutlined(pictures[0]);
  });

  it('a match in a scrolled-away part of a frame on another port gets a picture', async () => {
    const other = await serve({ '/': page(`${gap(900)}<div class=k style="margin:20px"></div>${gap(9)}`) });
    const frame = `${gap(1200)}<iframe src=${other.origin} style="border:7px solid;padding:5px;margin:30px" height=300></iframe>`;
    const { pictures } = await picture(frame, request);
    expect(pictures.map(({ boundsOf }) => boundsOf(RED) !== undefined)).toEqual([false, true]);
    expectOutlined(pictures[1]);
  });

  // The characters are so new that no installed font has them. The web font has the first.
  it('text without a font is a warning, unless it is hidden or a web font draws it', async () => {
    const font = readFileSync(new URL('../../../fixtures/one-glyph.ttf', import.meta.url)).toString('base64');
    const face = `<style>@font-face { font-family: One; src: url(data:font/ttf;base64,${font}) }</style>`;
    const drawn = '<p style="font-family:One">&#x2ebf0;</p><p>Größe, Ωμέγα, Привет</p><p hidden>&#x2ebf1;</p>';
    expect((await picture(face + drawn, request)).result.warnings.filter(isFontWarning)).toEqual([]);
    const { result } = await picture('<p>&#x2ebf0;</p><p>&#x11f04;</p>', { ...request, selectors: [] });
    expect(result.warnings.filter(isFontWarning)).toMatchObject([
      { message: expect.stringContaining('has no font (Han, U+11F04).') },
    ]);
  });
});

test.for(
  Object.entries({
    'a modal dialog on a tall page': `${gap(3000)}<dialog id=d><div class=k></div></dialog><script>d.showModal()</script>`,
    'a fixed bar on a tall page': `${gap(3000)}<div class=k style="position:fixed;bottom:20px;right:20px"></div>`,
    'a page that opens scrolled': `${gap(1500)}<div class=k style="margin:9px"></div>${gap(1500)}<script>scrollTo(0, 1200)</script>`,
    'an element that moves for ever': `<style>@keyframes go { to { margin-left: 900px } }</style><div class=k style="margin:9px;animation:go 1s steps(891) infinite"></div>`,
    'a zoomed and moved page': '<style>html { zoom: 2; transform: translate(10px, 20px) }</style><div class=k></div>',
    'a match beside one that is moved endlessly far':
      '<div class=k style="margin:9px"></div><div style="overflow:hidden"><div class=k style="transform:scale(1e15) translate(500px)"></div></div>',
    'a closed shadow root': `<div style="margin:9px"><template shadowrootmode=closed>${STYLE}<div class=k></div></template></div>`,
    'a wide right-to-left page':
      '<style>html { direction: rtl }</style><div style="width:2000px;padding:9px"><div class=k></div></div>',
    'an element that escapes a clipping parent':
      '<div style="overflow:hidden;height:5px"><div class=k style="position:absolute;top:90px;left:9px"></div></div>',
  }),
)('the outline fits %s', async ([, body]) => {
  const { pictures } = await picture(body);
  expect(pictures).toHaveLength(1);
  expectOutlined(pictures[0]);
});

test('each selector has its colour, also on one element, and hidden matches have none', async () => {
  const { pictures } = await picture(
    '<div class="k b" style="margin:10px"></div><p class=k style="visibility:hidden">',
    { selectors: ['.k', '.b'] },
  );
  expect([pictures[0].boundsOf(RED), pictures[0].boundsOf(BLUE)]).toEqual([
    [9, 9, 111, 51],
    [12, 12, 108, 48],
  ]);
});

test('a very tall page is tiled, and tiles without a match are left out', async () => {
  const { pictures } = await picture(`${gap(25_000)}<div class=k style="margin-left:10px"></div>${gap(60)}`);
  expect(pictures.map(({ height, boundsOf }) => [height, boundsOf(RED)])).toEqual([
    [8000, undefined],
    [1100, [9, 999, 111, 1041]],
  ]);
  expectOutlined(pictures[1]);
});

test('matches in a scrolling pane get pictures up to the cap, and the rest a warning', async () => {
  const rows = `<div class=k style="margin:9px 9px 400px"></div>`.repeat(14);
  const { pictures, result } = await picture(
    `${gap(20)}<div style="height:200px;overflow:auto;scroll-padding:9px">${rows}</div>`,
  );
  expect(pictures).toHaveLength(11);
  pictures.forEach(expectOutlined);
  expect(codesOf(result.warnings)).toEqual(['matches-not-pictured']);
  expect(result.warnings[0].message).toContain('leave out 3 of the matches');
});

test('file names are readable, unique and legal on Windows', () => {
  const paths = [
    '/',
    '/a/b',
    '/a_b',
    '/A/B',
    '/con',
    '/a?x=<1>|*',
    '/#/route',
    `/${'x'.repeat(400)}`,
    `/${'日'.repeat(400)}`,
    '/..%2F..',
  ];
  const names = paths.map((path) => pictureName(new URL(path, 'https://www.example.com').href, []));
  expect(new Set(names.map((name) => name.toLowerCase())).size).toBe(paths.length);
  expect(names[1]).toMatch(/^example-com-a-b-[\da-f]{10}\.png$/);
  expect(names.filter((name) => !/^[\p{L}\d-]+\.png$/u.test(name) || Buffer.byteLength(name) > 120)).toEqual([]);
});

const far = (block: string) => `${gap(2000)}${block}${gap(2000)}`;
const toggling = (change: string) =>
  `<script>new IntersectionObserver(([{ target, isIntersecting: shown }]) => { ${change} }).observe(block)</script>`;
const REVEALS = {
  'an observer': `<style>#block { opacity: 0; translate: 0 50px; transition: 2s } #block.in { opacity: 1; translate: none }</style>
    ${far('<div id=block><div class=k style="margin:9px"></div></div>')}${toggling("target.classList.toggle('in', shown)")}`,
  'a scroll handler': `${far('<div id=block class=k style="margin:9px;clip-path:inset(100%)"></div>')}
    <script>onscroll = () => { const { top } = block.getBoundingClientRect(); block.style.clipPath = top > 0 && top < innerHeight ? '' : 'inset(100%)' }</script>`,
  'a scripted fade': `${far('<div id=block class=k style="margin:9px;opacity:0"></div>')}<script>let goal = 0;
    const fade = () => { block.style.opacity = goal && Math.min(1, +block.style.opacity + 0.125); if (goal && block.style.opacity < 1) requestAnimationFrame(fade) }</script>
    ${toggling('goal = +shown; fade()')}`,
  'a view timeline': `<style>@keyframes in { from { opacity: 0; scale: .5 } } .k { animation: in linear both; animation-timeline: view(); animation-range: cover 0% cover 80% }</style>
    ${far('<div class=k style="margin:9px"></div>')}`,
  'content-visibility': far(
    '<section style="content-visibility:auto;contain-intrinsic-size:500px"><div class=k style="margin:9px"></div></section>',
  ),
};

test.for(Object.entries(REVEALS))('a block that %s shows only while in view is pictured', async ([, body]) => {
  const { pictures, result } = await picture(body);
  expect([pictures.length, result.matches[0].hiddenCount, result.warnings]).toEqual([1, 0, []]);
  expectOutlined(pictures[0]);
});

test('the class map shows such a block too, and a closed menu stays closed', async () => {
  const menu = '<div style="position:absolute;top:3000px;width:99px;height:99px;background:red;opacity:0"></div>';
  const { pictures } = await picture(REVEALS['an observer'] + menu, { selectors: [] });
  expect([pictures[0].boundsOf(FILL), pictures[0].boundsOf(RED)]).toEqual([[9, 2009, 109, 2049], undefined]);
});
