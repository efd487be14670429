import { expect, test } from 'vitest';
import { handler } from '../../../functions/orchestrate.ts';
import { judge, linked, rulesFor } from '../../support/judged.ts';
import { html, serve } from '../../support/site.ts';

test('the pages of a login keep their CSS alive, and are not counted', async () => {
  const password = 'Zebra7Quartz91';
  const steps = [{ type: '#pw', text: password }, { press: 'Enter' }, { click: '.terms' }, { waitFor: '.desk' }];
  const { origin } = await serve({
    '/login': linked(
      '<form class=gate method=post action=/terms><input id=pw type=password style="top: var(--gate)"></form>',
    ),
    '/terms': linked(`<a class="terms ${password}" href=/>ok</a>`),
    '/': linked('<p class=desk>x'),
    '/s.css': `${rulesFor(['.gate input', '.terms', '.desk', '.relic'])} .desk { --gate: 0 }`,
  });
  const report = await handler({ urls: [`${origin}/`], login: { url: `${origin}/login`, steps } });
  const verdicts = report.stylesheets[0].rules.slice(0, 3).map(({ selectors: [first] }) => [first.reason, first.count]);
  expect(verdicts).toEqual([
    ['login', 0],
    ['login', 0],
    [null, 1],
  ]);
  expect([report.auditedPageCount, report.stylesheets[0].pageCount]).toEqual([1, 1]);
  expect(report.classes.find(({ name }) => name === 'gate')).toMatchObject({ status: 'possible', count: 0 });
  expect(report.definitions).toMatchObject([{ name: '--gate', reason: 'markup' }]);
  expect(JSON.stringify(report)).not.toContain(password);
});

test('a file is one stylesheet when linked, imported in noscript and imported as a module', async () => {
  const adopt = `import s from '/s.css' with { type: 'css' }; h.attachShadow({ mode: 'open' }).innerHTML = '<b class=inner>'; h.shadowRoot.adoptedStyleSheets = [s]`;
  const { report, outcomes } = await judge(
    {
      '/': linked('<div class=card><p class=card></div>'),
      '/b': html(`<div id=h></div><script type=module>${adopt}</script>`),
      '/c': html('<noscript><style>@import "/s.css";</style><p class=plain></noscript>'),
      '/s.css': `${rulesFor(['.inner', '.plain'])} @scope (.card) { :scope .card:not(:scope) { top: 0 } }`,
    },
    { paths: ['/', '/b', '/c'] },
  );
  expect(report.stylesheets.map(({ pageCount }) => pageCount)).toEqual([2]);
  expect(outcomes).toEqual({ '.inner': 1, '.plain': 'script', ':scope .card:not(:scope)': 1 });
});

test('a comment keeps a rule though only the source in the map has it', async () => {
  const source = '// check-css keep\n.partner { top: var(--x) }\n.relic { --x: 0 }\n';
  const map = { version: 3, sources: ['s.scss'], sourcesContent: [source], names: [], mappings: 'AACA;AACA' };
  const css = '.partner{top:var(--x)}\n.relic{--x:0}\n/*# sourceMappingURL=s.css.map */';
  const routes = { '/': linked('<p>'), '/s.css': css, '/s.css.map': JSON.stringify(map) };
  const { report, outcomes } = await judge(routes, { wholeSite: true });
  expect(outcomes).toEqual({ '.partner': 'safelist', '.relic': 'unused' });
  expect(report.classes.map(({ status }) => status)).toEqual(['possible', 'unused']);
  expect(report.definitions).toMatchObject([{ status: 'possible', selector: '.partner' }]);
});
