// Trees that a look at the document does not show: shadow roots as they were, and the copies that `<use>` draws.
import { expect, test } from 'vitest';
import { auditSite, lacksFirefox } from '../../support/browsers.ts';
import { expectOutcomes, judge, linked, rulesFor } from '../../support/judged.ts';
import { html } from '../../support/site.ts';

/** An expression for a name that no reader of scripts can find. */
const hidden = (name: string) => `[${[...Buffer.from(name)].join()}].reduce((a, b) => a + String.fromCharCode(b), '')`;
const SHEET = '<link rel=stylesheet href=/s.css>';

test.for(['chrome', 'firefox'])('in %s, what came and went in a shadow root is remembered', async (browser, t) => {
  if (browser === 'firefox' && lacksFirefox) t.skip();
  const expected = { '.busy': 'transient', '.shut': 'transient', '.told': 'transient', '.inner': 'transient' };
  const { outcomes } = await judge(
    {
      '/': linked(`<div id=a></div><div id=b></div><div id=c><template shadowrootmode=open>${SHEET}<p></template></div>
        <div id=d></div><script>
        const flash = (element, name, delay) => setTimeout(() => {
          element.classList.add(name); setTimeout(() => element.classList.remove(name), 20) }, delay);
        const [open, closed, lost] = [a.attachShadow({ mode: 'open' }), b.attachShadow({ mode: 'closed' }), d.attachShadow({ mode: 'open' })];
        if (open.firstChild || closed.firstChild) document.body.remove();
        for (const root of [open, closed]) root.innerHTML = '${SHEET}<p></p>';
        flash(open.lastChild, ${hidden('busy')}, 0);
        flash(closed.lastChild, ${hidden('shut')}, 0);
        onload = () => flash(c.shadowRoot.lastChild, ${hidden('told')}, 400);
        lost.append(Object.assign(document.createElement('p'), { className: ${hidden('inner')} }));
        d.remove();
        </script>`),
      '/s.css': rulesFor([...Object.keys(expected), '.relic']),
    },
    { browsers: [browser] },
  );
  expect(outcomes).toEqual({ ...expected, '.relic': 'unused' });
});

test('a page has not settled while a shadow root is still being filled', async () => {
  const { counts } = await auditSite(
    {
      '/': html(`<div id=a></div><script>const root = a.attachShadow({ mode: 'closed' }), { port1, port2 } = new MessageChannel();
        let next = performance.now();
        port1.onmessage = () => {
          if (performance.now() > next) { root.append(document.createElement('hr')); next += 4 }
          if (root.children.length < 150) port2.postMessage(0);
        };
        port2.postMessage(0);</script>`),
    },
    { selectors: ['hr'] },
  );
  expect(counts).toEqual([150]);
});

test.for([
  ['a class', `a.className = ${hidden('added')}`],
  ['a shadow root', `fill(a.attachShadow({ mode: 'closed' }))`],
  ["another frame's open root", `fill(frames[0].Element.prototype.attachShadow.call(a, { mode: 'open' }))`],
  ["another frame's closed root", `fill(frames[0].Element.prototype.attachShadow.call(a, { mode: 'closed' }))`],
])('%s that a click adds right after the first snapshot is seen', async ([, onClick]) => {
  // Only with this many queries are the elements sorted by class. The click changes nothing else in the document.
  const selectors = Array.from({ length: 60 }, (_, index) => `.added:not(.n${index})`);
  const style = `<style>${rulesFor(selectors).replaceAll('\n', ' ')}</style>`;
  const { outcomes } = await judge(
    {
      '/': html(`${style}<div id=a></div>${'<p class=other></p>'.repeat(20)}<button id=b>add</button><iframe></iframe>
        <script>const fill = (root) => (root.innerHTML = '${style}<p class=' + ${hidden('added')} + '>');
        b.onclick = () => void (${onClick});</script>`),
    },
    { steps: [{ click: '#b' }] },
  );
  expect(selectors.map((selector) => outcomes[selector])).toEqual(selectors.map(() => 1));
});

test('a style element that was moved out of a frame is judged where it now applies', async () => {
  const { outcomes } = await judge({
    '/': html(
      `<p class=here></p><iframe src=/inner onload="document.body.append(this.contentDocument.querySelector('style'))"></iframe>`,
    ),
    '/inner': html(`<style>${rulesFor(['.here', '.relic'])}</style>`),
  });
  expect(outcomes).toEqual({ '.here': 1, '.relic': 'unused' });
});

test('a shape is matched again, without its ancestors and siblings, where use copies it', async () => {
  const body = `<svg><defs><path class=spare /><g id=a class=star><path class=ray /></g><path /></defs><use href=#a /></svg>`;
  await expectOutcomes(body, {
    '.star': 1,
    '.star:not(defs *)': 'svg-copy',
    '.star:only-child .ray': 'svg-copy',
    '.star:not(defs *):hover': 'state',
    '.spare:not(defs *)': 'unused',
    '.ray:not(g *)': 'unused',
  });
  const { report } = await judge({ '/': html(body) }, { selectors: ['.star:not(defs *)'] });
  expect(report.selectors).toMatchObject([{ status: 'possible', reason: 'svg-copy', count: 0 }]);
});

test("the shapes of a sprite file count, since Firefox applies the page's rules to them", async () => {
  const body = '<svg xmlns="http://www.w3.org/2000/svg"><symbol id="fan"><rect class="blade" /></symbol></svg>';
  await expectOutcomes(
    '<svg class=icon><use xlink:href="/icons.svg?v=2#fan" /></svg>',
    { '.icon .blade': 'script', '.relic': 'unused' },
    { '/icons.svg': { headers: { 'content-type': 'image/svg+xml' }, body } },
  );
});
