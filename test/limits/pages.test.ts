// What a page may hold, at each limit and past it.
import { expect, test } from 'vitest';
import { gatherLinks } from '../../lib/browser/links.ts';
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
    const { links, gaps } = await gatherLinks({ frames: [frame('a', 30_000), frame('b', count - 30_000)] } as any);
    return [links?.length, ...codesOf(gaps)];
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
