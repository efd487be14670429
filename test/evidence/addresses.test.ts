import { expect, test } from 'vitest';
import { importMapEntries, wantedBy } from '../../lib/evidence/addresses/wanted.ts';
import { analyzeScript } from '../../lib/evidence/analyze.ts';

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
  [`fetch('/delete?id=1'); $.get('/logout.html'); location.href = 'next.html'; f('https://b.test/x.js')`, []],
  [`m = { './src/a.js': f }; __webpack_require__('./src/a.js')`, []],
])('%s', (code, expected) => {
  expect(firstTries(code)).toEqual(expected);
});
