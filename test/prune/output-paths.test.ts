import { expect, test } from 'vitest';
import { outputPaths } from '../../lib/prune/output-paths.ts';

const pathsOf = (...urls: string[]) =>
  outputPaths(
    urls.map((url, index) => ({ id: `${index}`.repeat(24), url: new URL(url, 'https://a.test').href })),
    'https://a.test',
  );

test.each([
  ['/css/my%20app.css', 'css/my app.css'],
  ['https://cdn.test:8443/lib.css', 'cdn.test_8443/lib.css'],
  ['/styles/', 'styles/index.css'],
  ['/..%2F..%2Fetc/..%5Cx.css', '.._.._etc/.._x.css'],
  ['/c:/nul.css', 'c_/_nul.css'],
  ['/a%00%ff.css', 'a%00%ff.css'],
  ['file:///home/me/extra.css', 'extra.css'],
])('%s goes to %s', (url, path) => {
  expect(pathsOf(url)).toEqual([path]);
});

test('no two stylesheets share a place, on any file system', () => {
  expect(pathsOf('/App.css', '/app.css', '/css', '/css/a.css', '/css/b.css')).toEqual([
    'App.00000000.css',
    'app.11111111.css',
    'css.22222222',
    'css/a.css',
    'css/b.css',
  ]);
});
