import path from 'node:path';
import { expect, test } from 'vitest';
import { judge, linked } from '../../support/judged.ts';
import { scratchFolder } from '../../support/scratch.ts';
import { html, serve } from '../../support/site.ts';

const css = (body: string | Buffer, type = 'text/css') => ({ headers: { 'content-type': type }, body });

test('every way of bringing a stylesheet is found', async () => {
  const other = await serve({ '/cdn.css': '.cdn {}' });
  const names = 'cdn deep print alternate off data inline inserted patched adopted removed framed'.split(' ');
  const { outcomes, report, origin } = await judge({
    '/': linked(`<link rel=stylesheet href=${other.origin}/cdn.css><link rel=stylesheet media=print href=/print.css>
      <link rel="alternate stylesheet" title=a href=/alternate.css><link rel=stylesheet disabled href=/off.css>
      <link rel=stylesheet href="data:text/css,.data{}"><link id=old rel=stylesheet href=/removed.css>
      <style id=own>.inline {}</style><style type=text/less>.less {}</style><p class="${names.join(' ')}"><iframe src=/frame></iframe>
      <script>own.sheet.insertRule('.inserted {}'); document.styleSheets[0].insertRule('.patched {}', 1); old.remove();
      const made = new CSSStyleSheet(); made.replaceSync('.adopted {}'); document.adoptedStyleSheets = [made]</script>`),
    '/frame': html('<style>.framed {}</style><p class=framed>'),
    '/s.css': { status: 302, headers: { location: '/css/a.css?v=1' } },
    '/css/a.css': '@import "sub/b.css" layer(x);',
    '/css/sub/b.css': '@import "../a.css?v=1"; .deep {} @import "/ignored.css";',
    ...Object.fromEntries(
      ['print', 'alternate', 'off', 'removed', 'ignored'].map((name) => [`/${name}.css`, `.${name} {}`]),
    ),
  });
  expect(outcomes).toEqual(Object.fromEntries(names.map((name) => [`.${name}`, 1])));
  expect(report.stylesheets.map(({ url }) => url)).toContain(`${origin}/css/a.css`);
  expect(report.complete).toBe(true);
});

test('a script that we fetch is read in the charset that its server declares', async () => {
  const script = Buffer.from('document.body.classList.add("late-\xe4")', 'latin1');
  const { report } = await judge({
    '/': linked(`<script>onclick = () => import('/late.js')</script>`),
    '/s.css': css('.late-д {} .late-ä {}', 'text/css; charset=utf-8'),
    '/late.js': css(script, 'text/javascript; charset=windows-1251'),
  });
  expect(report.stylesheets[0].rules.map(({ selectors }) => selectors[0].status)).toEqual(['possible', 'unused']);
});

test.each(['chrome', 'firefox'])('stylesheets are decoded as %s does', async (browser) => {
  const latin = (text) => Buffer.from(text, 'latin1');
  const sheets = {
    '/page.css': css(latin('.p\xe9 {}')),
    '/header.css': css(latin('.h\xe4 {}'), 'text/css; charset=windows-1251'),
    '/rule.css': css('@charset "utf-8";.ré {}'),
    '/mark.css': css(Buffer.from('\uFEFF.mé {}', 'utf16le')),
    '/utf8.css': css('\uFEFF.ué {}'),
  };
  const links = Object.keys(sheets).map((href) => `<link rel=stylesheet href=${href}>`);
  const body = html(`${links.join('')}<p class="p&eacute; h&#x434; r&eacute; m&eacute; u&eacute;">`);
  const { outcomes, report } = await judge(
    { '/': css(body, 'text/html; charset=windows-1252'), ...sheets },
    { browsers: [browser] },
  );
  expect(outcomes).toEqual({ '.pé': 1, '.hд': 1, '.ré': 1, '.mé': 1, '.ué': 1 });
  expect(report.stylesheets.at(-1)?.rules[0]).toMatchObject({ line: 1, column: 1 });
});

test('a stylesheet is judged by the pages that load it, and a page by its highest count', async () => {
  const wide = `<script>if (innerWidth > 500) document.write('<p class=' + atob('b25l') + '>')</script>`;
  const { report, origin } = await judge(
    {
      '/a': linked(`<p class=one>${wide}`, '/a.css?v=1'),
      '/b': linked('<p class="one __proto__ icon-x">', '/a.css?v=2'),
      '/c': html('<p class=two>'),
      '/a.css': '.one {} .two {} [class*=" icon-"] {}',
    },
    { paths: ['/c', '/a', '/b'], viewports: ['400x400', '800x400'] },
  );
  expect(report.stylesheets).toMatchObject([
    {
      url: `${origin}/a.css`,
      pageCount: 2,
      firstPage: `${origin}/a`,
      rules: [
        { selectors: [{ count: 3, pageCount: 2, countByView: [2, 3] }] },
        { selectors: [{ status: 'unused' }] },
        {},
      ],
    },
  ]);
  expect(report.classes).toMatchObject([
    { name: '__proto__', count: 1, styled: false },
    { name: 'icon-x', styled: true },
    { name: 'one', count: 3, pageCount: 2, impact: 'critical' },
    { name: 'two', count: 1, impact: 'local' },
  ]);
});

test('source maps, beside the file or inside it, lead to the original', async () => {
  const map = JSON.stringify({ version: 3, sources: ['../scss/old.scss'], names: [], mappings: 'AAIE' });
  const mapped = (address) => `.old {}\n/*# sourceMappingURL=${address} */`;
  const { report, origin } = await judge({
    '/': html(['a', 'b', 'c'].map((name) => `<link rel=stylesheet href=/css/${name}.css>`).join('')),
    '/css/a.css': mapped('a.map'),
    '/css/a.map': map,
    '/css/b.css': mapped(`data:application/json;base64,${btoa(map)}`),
    '/css/c.css': mapped('c.map'),
    '/css/c.map': '{ broken',
  });
  const original = { source: `${origin}/scss/old.scss`, line: 5, column: 3 };
  expect(report.stylesheets.map(({ rules }) => rules[0].original)).toEqual([original, original, undefined]);
});

test('--css judges files and URLs that the pages do not load', async () => {
  const folder = scratchFolder({
    'kit.css': Buffer.from('\uFEFF@import "part.css"; .a {}', 'utf16le'),
    'part.css': '.b {}',
  });
  const cdn = await serve({ '/c.css': '.c {}' });
  const routes = { '/': html('<p class="a c">') };
  const { outcomes } = await judge(routes, { css: [path.join(folder, 'kit.css'), `${cdn.origin}/c.css`] });
  expect(outcomes).toEqual({ '.a': 1, '.b': 'unused', '.c': 1 });
  await expect(judge(routes, { css: ['dist/typo.css'] })).rejects.toThrow('"dist/typo.css" is no file that exists');
  await expect(judge(routes, { css: ['src/main.scss'] })).rejects.toThrow('Pass the CSS that it compiles to');
  expect((await judge(routes, { css: [`${cdn.origin}/gone.css`] })).report.complete).toBe(false);
});

test("a font's stylesheet that is out of reach is not blamed on the user's server", async () => {
  const { origin, server } = await serve({});
  server.close();
  const { report } = await judge({ '/': html(`<link rel=stylesheet href=${origin}/font.css>`) });
  expect(report.pages[0].warnings.map(({ message }) => message)).toEqual([
    `The stylesheet ${origin}/font.css did not load. ${new URL(origin).host} cannot be reached from here.`,
  ]);
});

test('a page cannot have a local file read', async () => {
  const file = `file://${scratchFolder({ 'own.css': '.private {}' })}/own.css`;
  const cdn = await serve({ '/c.css': `@import "${file}"; .c {}` });
  const { outcomes } = await judge(
    { '/': linked(`<style>@import "${file}";</style>`, file) },
    { css: [`${cdn.origin}/c.css`] },
  );
  expect(outcomes).toEqual({ '.c': 'unused' });
});

test('a home page in place of a stylesheet is a warning', async () => {
  const { report } = await judge({ '/': linked(''), '/s.css': css(html('<style>p {}</style>'), 'text/html') });
  expect(report).toMatchObject({ complete: true, stylesheets: [] });
  expect(report.pages[0].warnings).toMatchObject([{ message: expect.stringContaining('/s.css') }]);
});

test('past a limit the stylesheet is named, and the others are still judged', async () => {
  const { report, outcomes, origin } = await judge({
    '/': linked('<link rel=stylesheet href=/doubling.css><link rel=stylesheet href=/deep.css>'),
    '/s.css': `.a {} ${':is('.repeat(33)}.b${')'.repeat(33)} {}`,
    '/doubling.css': `.x { ${'&& { '.repeat(12)} .inner {}`,
    '/deep.css': 'p {'.repeat(65),
  });
  expect(report.complete).toBe(false);
  expect(report.pages[0].gaps).toEqual([
    {
      code: 'limit-exceeded',
      message: `The stylesheet ${origin}/deep.css nests rules more than 64 deep, and was not judged.`,
    },
  ]);
  expect(outcomes).toMatchObject({ '.a': 'unused', '.x': 'unused', '.inner': 'unknown' });
  expect(report.stylesheets[1].rules[1].selectors[0].status).toBe('unknown');
});
