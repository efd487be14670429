// What a comparison finds on two open pages. Each case is a page, and all of a test's pages are one run.
import { expect, test } from 'vitest';
import { handler as orchestrate } from '../../../functions/orchestrate.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { html, serve } from '../../support/site.ts';
import { spellProperty } from '../../support/swapped.ts';

const styled = (css: string, body: string) => html(`<style>${css}</style>${body}`);
const picture = (colour: string) =>
  `<svg xmlns="http://www.w3.org/2000/svg"><rect width="9" height="9" fill="${colour}"/></svg>`;

function told({ status, error, gaps, change }) {
  if (status !== 'ok' || gaps.length > 0) return (error ?? gaps[0]).code;
  const own = change.properties.filter(({ selector }) => selector).map(spellProperty);
  const oneSided = (change.elements ?? []).filter(({ kind }) => kind !== 'changed');
  return [change.elementCount, ...own, ...oneSided.map(({ kind, text, path }) => `${kind} ${text ?? path}`)];
}
const toldByPage = ({ pages }) =>
  Object.fromEntries(pages.map((page) => [new URL(page.url).pathname.replace(/^\/|\.html$/g, ''), told(page)]));

async function compareFiles(before, after, request = {}) {
  const under = (name, files) => Object.entries(files).map(([file, text]) => [`${name}/${file}`, text]);
  const folder = scratchFolder(Object.fromEntries([...under('old', before), ...under('new', after)]));
  return orchestrate({ urls: [`${folder}/old`], compare: `${folder}/new`, path: `${folder}/out`, ...request });
}

test('a build that hashes every name anew changes nothing', async () => {
  const build = (hash: string) => ({
    [`dot-${hash}.svg`]: picture('red'),
    'index.html': styled(
      `@keyframes pulse_# { 50% { opacity: var(--low_#) } }
       @font-face { font-family: Face_#; src: local(Nowhere) }
       .grid_# { display: grid; grid-template: [top_#] "head_# side_#" / 1fr 1fr; container: box_# / inline-size }
       .head_# { --low_#: .5; grid-area: head_#; animation: pulse_# 1s infinite; font-family: Face_#, serif;
         anchor-name: --pin_#; view-transition-name: hero_#; transition: --low_# 1s; background: url(dot-#.svg) }
       .head_#:hover, .head_#.open_# { order: 1 }`,
      `<div class="grid_#" data-v-#><b class="head_#">a</b><img src="dot-#.svg" srcset="dot-#.svg 2x"></div>
       <svg><linearGradient id="fade_#"/><rect fill="url(#fade_#)"/></svg>
       <script>onclick = () => document.querySelector('b').classList.add('open_#')</script>`,
    ).replace(/(?<=[_-])#/g, hash),
  });
  const after = build('q7m2x8c1');
  after['index.html'] += '<script></script><template><p>b</p></template><input type=hidden><div hidden></div>';
  expect(toldByPage(await compareFiles(build('k3x9a2f7'), after))).toEqual({ '': [0] });
});

test('finds what a name, a class or a file hides', async () => {
  const build = (isNew: boolean) => {
    const either = (old, current) => (isNew ? current : old);
    const [spin, icon] = [either('spin_k3x9', 'spin_q7m2'), either('k3x9a2f7.svg', 'q7m2x8c1.svg')];
    return {
      'dot.svg': picture(either('red', 'blue')),
      [icon]: picture(either('red', 'blue')),
      'hashed.html': styled(`b:hover { background: url(${icon}) }`, '<b>a</b>'),
      'bytes.html': styled('b { background: url(dot.svg) }', '<b>a</b>'),
      'played.html': styled(
        `@keyframes ${spin} { from, to { order: ${either(1, 2)} } } b { animation: ${spin} 1s }`,
        '<b>a</b>',
      ),
      'areas.html': styled(
        `p { display: grid; grid-template-areas: "a b" } b { grid-row-start: ${either('a', 'b')} }`,
        '<p><b>a</b></p>',
      ),
      'lost.html': styled(
        '.x:hover { order: 1 } @media (max-width: 480px) { .y { order: 2 } }',
        either('<b class=x>a</b><i class=y>b</i>', '<b>a</b><i>b</i>'),
      ),
      'visited.html': styled('.x:visited { color: red }', `<a href=/ class=${either('x', 'y')}>a</a>`),
      'wrapped.html': styled(
        'p > b:hover { order: 1 }',
        either('<p><b>a</b></p>', '<p><span style=display:contents><b>a</b></span></p>'),
      ),
      'inner.html': html(
        `<div><template shadowrootmode=closed><b style="order: ${either(1, 2)}">a</b></template></div>
         <iframe srcdoc="<p>b</p>${either('', '<p>c</p>')}"></iframe>`,
      ),
      'content.html': html(either('<p>a</p><p>b</p><p>c</p><h2>old</h2><hr>', '<p>c</p><p>a</p><p>b</p><h2>new</h2>')),
    };
  };
  const report = await compareFiles(build(false), build(true));
  expect(toldByPage(report)).toEqual({
    areas: [1, 'b grid-row-start: a → b ×1'],
    bytes: [1, 'b background-image: url("/dot.svg") → url("/dot.svg"), with other content ×1'],
    content: [
      2,
      'markup place: child 3 of body → child 1 of body ×1',
      'markup text: old → new ×1',
      'removed body > hr',
    ],
    hashed: [1, 'b:hover background-image: url("/k3x9a2f7.svg") → url("/q7m2x8c1.svg") ×1 (hover)'],
    inner: [1, 'markup order: 1 → 2 ×1', 'added c'],
    lost: [2, 'markup, through .x:hover order: 1 → 0 ×1 (hover)', 'markup, through .y order: 2 → 0 ×1 (480px wide)'],
    visited: 'not-compared',
    wrapped: [1, 'markup, through p > b:hover order: 1 → 0 ×1 (hover)'],
    played: [1, '@keyframes spin_q7m2 order at 0%: 1 → 2 ×1'],
  });
  const { screenshots } = report.pages.find(({ url }) => url.includes('lost')).change;
  expect(screenshots.map(({ state }) => state).sort()).toEqual(['480px wide', 'hover']);
});

test('discounts what varies from load to load, and no more', async () => {
  /** The coin falls one way on this side three times before it falls the other way. */
  function side(order: number, first: string, later: string) {
    let count = 0;
    return serve({
      '/': () => {
        const coin = ++count > 3 ? later : first;
        return styled(
          `.heads { z-index: 1 } .heads:hover { z-index: 2 } i { order: ${order} }`,
          `<b class=${coin}>a</b>${coin === 'heads' ? '<hr>' : ''}<i style="width: ${count + order * 100}px">${order} ${count}</i>`,
        );
      },
    });
  }
  const [live, preview] = [await side(1, 'heads', 'tails'), await side(2, 'tails', 'heads')];
  const report = await orchestrate({ urls: [`${live.origin}/`], compare: preview.origin, screenshots: false });
  expect(toldByPage(report)).toEqual({ '': [1, 'i order: 1 → 2 ×1'] });
  expect(report.pages[0].warnings.map(({ code }) => code)).toEqual(['varies-by-load']);
});

test('pages with one edit share the loads that tell it from chance', async () => {
  const paths = ['/a', '/b', '/c'];
  let loadCount = 0;
  const side = (order: number) =>
    serve(
      Object.fromEntries(
        paths.map((path) => [path, () => (loadCount++, styled(`i { order: ${order} }`, `<i>${path}</i>`))]),
      ),
    );
  const [live, preview] = [await side(1), await side(2)];
  const urls = paths.map((path) => live.origin + path);
  const report = await orchestrate({ urls, compare: preview.origin, screenshots: false, concurrency: 1 });
  expect(report.change.elementCount).toBe(3);
  expect(loadCount).toBe(2 * (6 + 2 + 2));
});

test('a page that cannot be loaded again keeps its changes, and no form is sent twice', async () => {
  let [sentCount, loadCount] = [0, 0];
  const side = (text: string) =>
    serve({
      '/form': html('<form method=post action=/sent><button>Send</button></form>'),
      '/sent': () => (sentCount++, html(`<p>${text}</p>`)),
      '/once': () => (++loadCount > 2 ? { status: 404, body: '' } : html(`<p>${text}</p>`)),
    });
  const [live, preview] = [await side('a'), await side('b')];
  const report = await orchestrate({
    urls: [`${live.origin}/form`, `${live.origin}/once`],
    compare: preview.origin,
    steps: [{ click: 'button', on: '/form' }],
    screenshots: false,
  });
  expect(report.pages.map(({ change }) => change.elementCount)).toEqual([1, 1]);
  for (const { warnings } of report.pages) expect(warnings.map(({ code }) => code)).toContain('varies-by-load');
  expect(sentCount).toBe(2);
});

test('the rules of both sides meet, and keyframes count only under conditions that hold', async () => {
  const hides = `<b class=a id=b>x</b><script>function later(node) { node.classList.add('hidden') }</script>`;
  const pages = (isNew: boolean) => ({
    // Both are hovered and printed alike. Only the two at once show that they have traded places.
    'together.html': styled(
      isNew
        ? 'p:hover b { order: 1 } @media print { p b:not(i, .a) { order: 2 } }'
        : '@media print { b { order: 2 } } p:hover > b { order: 1 }',
      '<p><b>x</b></p>',
    ),
    'rival.html': styled(`${isNew ? '#b' : '.a'} { display: flex } .hidden { display: none }`, hides),
    'markup.html': styled(
      '.c { display: flex } .hidden { display: none } .d { display: flex }',
      hides.replace('class=a', `class=${isNew ? 'd' : 'c'}`),
    ),
    'harmless.html': styled(
      `.${isNew ? 'f' : 'e'} { display: flex } .hidden { display: none }`,
      hides.replace('class=a', `class=${isNew ? 'f' : 'e'}`),
    ),
    'renamed.html': styled(
      `.${isNew ? 'chip' : 'tag'} { order: 1 }`,
      `<b class=${isNew ? 'chip' : 'tag'}>x</b><script>onclick = ({ target }) => (target.innerHTML = '<b class="tag">')</script>`,
    ),
    'keyframes.html': styled(
      `b { animation: k 1s } @supports (a: b) { @keyframes k { to { order: ${Number(isNew)} } } }`,
      '<b>x</b>',
    ),
  });
  const report = await compareFiles(pages(false), pages(true), { screenshots: false });
  expect(toldByPage(report).together).toEqual([1, expect.stringMatching(/order: 1 → 2 ×1 \(hover, print\)/)]);
  expect(toldByPage(report)).toMatchObject({ markup: 'not-compared', harmless: [0] });
  expect(report.change.untested.map(({ selector, reason }) => `${selector} ${reason}`).sort()).toEqual([
    '#b partly',
    '.a partly',
    '.tag partly',
    '@keyframes k no-match',
  ]);
});
