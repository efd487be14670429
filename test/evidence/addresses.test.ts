import { expect, test } from 'vitest';
import { importMapEntries, wantedBy } from '../../lib/evidence/addresses/wanted.ts';
import { analyzeScript } from '../../lib/evidence/analyze.ts';
import { analyzeMarkup } from '../../lib/evidence/markup/analyze-markup.ts';

const baseUrl = 'https://a.test/shop/';
const importMap = importMapEntries('{"imports":{"ui":"/v/ui.js","lib/":"/v/lib/"}}', baseUrl);

/** The first address that would be tried for each file. */
function firstTries(code: string) {
  const { references } = analyzeScript(code);
  const wanted = wantedBy(references, 'https://a.test/static/js/main.js', {
    baseUrl,
    importMap,
    chunkIds: new Set(references.chunkIds),
  });
  return wanted.filter(({ kind }) => kind !== 'stylesheet').map(({ urls }) => urls[0].replace('https://a.test', ''));
}

test.each([
  [
    `import './a.js'; export * from '../b.js'; import(\`./c.js\`)`,
    ['/static/js/a.js', '/static/b.js', '/static/js/c.js'],
  ],
  [`import('ui'); import('lib/x.js'); import('unmapped')`, ['/v/ui.js', '/v/lib/x.js']],
  [`const deps = ['js/x-1.js', 'js/x-1.css']; new Worker('/w.js')`, ['/static/js/x-1.js', '/w.js']],
  [
    `r.u = (e) => 'static/js/' + ({ 7: 'cart' }[e] || e) + '.' + { 7: 'aa', 9: 'bb' }[e] + '.chunk.js'`,
    ['/static/js/cart.aa.chunk.js', '/static/js/9.bb.chunk.js'],
  ],
  [`r.p = '/cdn/'; s.src = r.p + 'c/' + e + '.js'; r.e(12).then(f)`, ['/cdn/c/12.js']],
  [
    `r.u = (e) => (7 === e ? 'js/' + e + '-aa.js' : 8 === e ? 'js/' + e + '-bb.js' : 0); r.e(9)`,
    ['/static/js/7-aa.js', '/static/js/8-bb.js'],
  ],
  [`r.u = (e) => e + '.' + r.h() + '.js'; r.h = () => 'ff'; r.e(3)`, ['/static/js/3.ff.js']],
  [`require(['views/cart'], f)`, ['/static/js/views/cart.js']],
  [`fetch('row.html'); $.ajax({ url: '/d.json' })`, ['/shop/row.html', '/d.json']],
  [`fetch('/delete?id=1'); location.href = 'next.html'; f('https://b.test/x.js')`, []],
  [`m = { './src/a.js': f }; __webpack_require__('./src/a.js')`, []],
])('%s', (code, expected) => {
  expect(firstTries(code)).toEqual(expected);
});

/** Every address that would be tried, for a page with this markup and script. */
function allTries(html: string, code: string, wantedKind?: string) {
  const markup = analyzeMarkup(html).references;
  const { references } = analyzeScript(code);
  const page = { baseUrl, importMap: [], chunkIds: new Set(references.chunkIds), markup: [markup] };
  return [...wantedBy(markup, baseUrl, page), ...wantedBy(references, baseUrl, page)]
    .filter(({ kind }) => (wantedKind ? kind === wantedKind : kind !== 'stylesheet'))
    .flatMap(({ urls }) => urls.map((url) => url.replace('https://a.test', '')));
}

test.each([
  [
    '<p data-root="/v2/">',
    `{ const at = (n) => p.dataset.root + n + '.js'; s.src = at('find') }`,
    ['/shop/find.js', '/v2/find.js'],
  ],
  ['<a data-part="chart" data-original-title="Logout">', `$.getScript('/parts/' + x + '.js')`, ['/parts/chart.js']],
  ['<p q:base="/build/" on:click="q-1.js#run">', '', ['/shop/q-1.js', '/build/q-1.js']],
  [
    '',
    `frames.results.location = 'hits.html'; frame.contentWindow.location.replace('b.html')`,
    ['/shop/hits.html', '/shop/b.html'],
  ],
  ['<iframe name=f></iframe><a target=f href=in.html></a><a target=_blank href=out.html></a>', '', ['/shop/in.html']],
  ['<img src=logo.svg>', 'fetch(image.src)', ['/shop/logo.svg']],
  ['<img src=logo.svg>', 'fetch(link.href)', []],
])('%s %s', (html, code, expected) => {
  expect(allTries(html, code)).toEqual(expected);
});

test('the stylesheets that could be loaded later are named', () => {
  const code = `link.href = '/b.css'; r.miniCssF = (e) => '/css/' + { 7: 'aa' }[e] + '.css'`;
  const tried = allTries('<noscript><link rel=stylesheet href=/a.css></noscript>', code, 'stylesheet');
  expect(tried.sort()).toEqual(['/a.css', '/b.css', '/css/aa.css']);
});

test.each([
  [`\nimport('/parts/' + name)`, { line: 2, start: '/parts/' }],
  [`{ const s = document.createElement('script'); s.src = config.url }`, { line: 1, start: '' }],
  [`$.getScript(url)`, { line: 1, start: '' }],
  [`image.src = url; import(a ? './a.js' : './b.js')`, undefined],
  [`r.l = (url, done, key) => { const s = document.createElement('script'); s.src = url }`, undefined],
])('whether %s loads a script that cannot be found', (code, expected) => {
  expect(analyzeScript(code).references.unknownAddress).toEqual(expected);
});
