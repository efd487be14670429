// What a page may hold, at each limit and past it.
import { expect, test } from 'vitest';
import { gatherLinks } from '../../lib/browser/links.ts';
import { auditSite, codesOf } from '../support/browsers.ts';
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
