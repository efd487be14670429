// What a page may hold, at each limit and past it.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { gatherLinks } from '../../lib/page/gather/links.ts';
import { emptyResult } from '../../lib/contracts/results/page-result.ts';
import { runKeys } from '../../lib/contracts/results/run-keys.ts';
import { auditSite, codesOf } from '../support/browsers.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html } from '../support/site.ts';

test('a page may pass through 20 documents', async () => {
  const route = ({ url }) => {
    const number = Number(url.split('?')[1] ?? 1);
    return html(number < 20 ? `<meta http-equiv=refresh content="0; url=/?${number + 1}">` : '<p>');
  };
  expect((await auditSite({ '/': route }, { selectors: ['p'] })).counts).toEqual([1]);
});

test("50,000 links of a page's frames are followed, and more leave a gap", async () => {
  const frame = (name: string, length: number) => ({
    call: async () => ({ links: Array.from({ length }, (_, index) => `/${name}/${index}`) }),
  });
  const outcomeAt = async (count: number) => {
    const gathered = await gatherLinks({ frames: [frame('a', 30_000), frame('b', count - 30_000)] } as any);
    const { value, gaps } = gathered.open();
    return [value.links?.length, ...codesOf(gaps)];
  };
  expect([await outcomeAt(50_000), await outcomeAt(50_001)]).toEqual([[50_000], [50_000, 'too-many-links']]);
});

test.for([
  [10, []],
  [11, ['matches-not-pictured']],
] as const)('of %i tiles with a match, 10 are pictured', async ([tiles, warnings]) => {
  // Each tile has more matches than there are close-ups.
  const tile = `<div style="height: 8000px">${'<p style="height: 200px; margin: 0">x</p>'.repeat(30)}</div>`;
  const routes = { '/': html(`<style>body { margin: 0 }</style>${tile.repeat(tiles)}`) };
  const { page } = await auditSite(routes, { selectors: ['p'], viewports: ['100x100'], path: scratchFolder() });
  expect([page.screenshots.length, codesOf(page.warnings)]).toEqual([tiles === 10 ? 10 : 20, warnings]);
});

test.for([
  [1000, []],
  [1001, ['limit-exceeded']],
] as const)('%i imports leave the gaps %j', async ([count, gaps]) => {
  const imports = Array.from({ length: count }, (_, index) => `@import "data:text/css,.n${index}{}";`).join('');
  const { page } = await auditSite({ '/': html(`<style>${imports}</style>`) }, {});
  expect(codesOf(page.gaps)).toEqual(gaps);
});

test.for([64, 65])('with a concurrency of %i, 64 pages are open at once', async (concurrency) => {
  let [open, most] = [0, 0];
  async function invoke({ url }) {
    most = Math.max(most, ++open);
    // The first pages stay open until all are planned.
    await allPlanned.promise;
    open--;
    return emptyResult(url, { status: 'skipped' });
  }
  const allPlanned = Promise.withResolvers<void>();
  function onEvent(event) {
    if (event.type === 'planned' && event.page.index === 99) setImmediate(() => allPlanned.resolve());
  }
  const urls = Array.from({ length: 100 }, (_, index) => `http://127.0.0.1/${index}`);
  await orchestrate({ urls, selectors: ['p'], concurrency }, { invoke, onEvent, preflight: async () => {} });
  expect(most).toBe(64);
});

test('a refresh within 10 s is a redirect, and a later one is not', async () => {
  const refresh = (seconds: number) => html(`<meta http-equiv=refresh content="${seconds}; url=/next">`);
  const routes = { '/10': refresh(10), '/11': refresh(11), '/next': html('<p>') };
  const { report } = await auditSite(routes, { selectors: ['p'] }, ['/10', '/11']);
  expect(report.pages.map(({ counts }) => counts.p)).toEqual([1, 0]);
});

test('20 places are kept for a selector, with 200 characters of each tag', async () => {
  const tag = (name: string, length: number) => `${`<${name} title="`.padEnd(length - 1, 'a')}">`;
  const body = `${tag('p', 200)}</p>`.repeat(20) + `${tag('b', 201)}</b>`.repeat(21);
  const { page, counts } = await auditSite({ '/': html(body) }, { selectors: ['p', 'b'] });
  expect([counts, page.matches.map(({ places }) => [places.length, places[0].tag])]).toEqual([
    [20, 21],
    [
      [20, tag('p', 200)],
      [20, `${tag('b', 201).slice(0, 200)}…>`],
    ],
  ]);
});

describe('a class map', () => {
  /** All elements lie on one spot, unless they say otherwise. */
  async function classMapOf(body: string) {
    const style = '<style>body { margin: 0 } i { position: absolute; top: 0; width: 9px; height: 1px }</style>';
    const path = scratchFolder();
    const { page } = await auditSite({ '/': html(style + body) }, { viewports: ['100x100'], path });
    return JSON.parse(readFileSync(`${path}/${runKeys.page(page.url)}`, 'utf8')).classMap;
  }
  const boxCountsIn = (map) => Object.fromEntries(map.boxes.map(([name, boxes]) => [name, boxes.length]));
  const elements = (classes: string, count = 1) => `<i class="${classes}"></i>`.repeat(count);

  test('has the top 8,000 pixels, the first 10,000 elements, and 200 boxes a class', async () => {
    const low = '<i class=above style="top: 7999px"></i><i class=below style="top: 8001px"></i>';
    const many = elements('full', 200) + elements('over', 201) + elements('filler', 9596);
    expect(boxCountsIn(await classMapOf(low + many + elements('last') + elements('past')))).toEqual({
      above: 1,
      full: 200,
      over: 200,
      filler: 200,
      last: 1,
    });
  });

  test("has 20,000 boxes beyond each class's first, and elements with 20,000 classes", async () => {
    const classes = Array.from({ length: 200 }, (_, index) => `n${index}`).join(' ');
    const body = elements(classes, 100) + elements('a', 101) + elements('b', 101) + elements('past', 2);
    const map = await classMapOf(body);
    expect(boxCountsIn(map)).toMatchObject({ n199: 100, b: 101, past: 1 });
    expect(map.elements).toHaveLength(100);
  });
});

test.for([
  {
    what: 'names that came and went',
    most: 100_000,
    // The tag and the attribute are two of the names.
    script: (count) => `const image = new Image(); document.body.append(image);
      image.setAttribute('class', Array.from({ length: ${count - 2} }, (_, n) => 'n' + n).join(' ')); image.remove()`,
    past: { gaps: ['limit-exceeded'], warnings: [] },
  },
  {
    what: 'stylesheets that came and went',
    most: 200,
    script: (count) => `for (let n = 0; n < ${count}; n++) document.head.innerHTML = '<style>.n' + n + ' {}</style>';
      document.head.innerHTML = ''`,
    past: { gaps: ['limit-exceeded'], warnings: [] },
  },
  {
    what: 'characters of messages',
    most: 2 ** 22,
    script: (count) => `postMessage(' '.repeat(${count - 1})); postMessage(' ')`,
    past: { gaps: [], warnings: ['messages-unread'] },
  },
])('$most $what are kept, and the report says if there were more', async ({ most, script, past }) => {
  const noticesAt = async (count: number) => {
    const { page } = await auditSite({ '/': html(`<body><script>${script(count)}</script>`) }, {});
    return { gaps: codesOf(page.gaps), warnings: codesOf(page.warnings) };
  };
  expect([await noticesAt(most), await noticesAt(most + 1)]).toEqual([{ gaps: [], warnings: [] }, past]);
});

test('no name is unused for want of a message that was not read', async () => {
  const flood = (count: number) =>
    html(`<style>.toast { top: 0 }</style><body><script>postMessage(' '.repeat(${count})); postMessage(' ')</script>`);
  const verdictAt = async (count: number) => {
    const { report } = await auditSite({ '/': flood(count) }, {});
    const { status, evidence } = report.stylesheets[0].rules[0].selectors[0];
    return [status, evidence?.strength];
  };
  expect([await verdictAt(1), await verdictAt(2 ** 22)]).toEqual([
    ['unused', undefined],
    ['possible', 'guess'],
  ]);
});

test('a page that could load more than 3,000 further stylesheets has a gap', async () => {
  const imports = Array.from({ length: 3001 }, (_, n) => `@import "/late.css?${n}";`).join('');
  const { page } = await auditSite({ '/': html(`<noscript><style>${imports}</style></noscript>`) }, {});
  expect(page.gaps).toEqual([
    { code: 'limit-exceeded', message: expect.stringContaining('more than 3000 stylesheets') },
  ]);
});
