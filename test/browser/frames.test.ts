import { expect, test } from 'vitest';
import { webDriverFrames } from '../../lib/browser/engines/webdriver/frames.ts';
import { unreadFrameGaps } from '../../lib/page/gather/unread-frames.ts';
import { auditSite, codesOf, lacksFirefox, lacksWebKit } from '../support/browsers.ts';
import { html } from '../support/site.ts';

const LACKS = { chrome: false, firefox: lacksFirefox, webkit: lacksWebKit };

const routes = {
  '/': html(`<object></object><object data=/inner?object></object><embed src=/inner?embed type=text/html>
    <object data=/shape.svg></object><iframe src=/level?1></iframe>`),
  '/inner': ({ url }) => html(`<p class=${url.split('?')[1]}>`),
  '/shape.svg': {
    headers: { 'content-type': 'image/svg+xml' },
    body: '<svg xmlns="http://www.w3.org/2000/svg"><g class="shape"/></svg>',
  },
  '/level': ({ url }) => {
    const level = Number(url.split('?')[1]);
    return html(`<p class=level>${level < 11 ? `<iframe src=/level?${level + 1}></iframe>` : ''}`);
  },
};

test.for([
  ['chrome', 11, []],
  // Firefox loads no deeper frame for a visitor either.
  ['firefox', 9, []],
  ['webkit', 10, ['limit-exceeded']],
] as const)(
  '%s counts in <object> and <embed>, and in %i of 11 nested frames',
  async ([browser, levels, gaps], { skip }) => {
    skip(LACKS[browser]);
    const selectors = ['.object', '.embed', '.shape', '.level'];
    const { counts, page, report } = await auditSite(routes, { selectors, browsers: [browser] });
    expect([page.error, counts, codesOf(page.gaps), report.complete]).toEqual([
      undefined,
      [1, 1, 1, levels],
      gaps,
      gaps.length === 0,
    ]);
  },
);

test("a frame that WebDriver cannot enter is a gap, unless it is another site's or was removed", async () => {
  const kept = ['http://a.test/stuck?key=1', 'http://b.test/ad'];
  let surveyCount = 0;
  async function run(path: unknown[]) {
    if (path.length > 0) throw new Error('no such frame');
    const urls = surveyCount++ === 0 ? [...kept, 'http://a.test/removed'] : kept;
    return ['http://a.test/', urls.map((url) => ({ id: { element: url }, url }))];
  }
  const frames = await webDriverFrames({ run, inMainFrame: (work) => work() }, async () => {});
  expect(await unreadFrameGaps({ frames } as any)).toEqual([
    { code: 'resource-failed', message: expect.stringContaining('The frame http://a.test/stuck was not read.') },
  ]);
});
