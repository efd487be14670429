import { expect, test } from 'vitest';
import { looksLikeHost, pageUrl, parseWebUrl, withoutCredentials } from '../../lib/urls/page-url.ts';

test.each([
  ['HTTP://Me:pw@Example.test:80/a/../%7eb%c3%bc?#top', 'http://example.test/~b%C3%BC'],
  ['http://example.test/#/route', 'http://example.test/#/route'],
  ['http://example.test/?a=1#!route', 'http://example.test/?a=1#!route'],
  ['http://example.test/#/', 'http://example.test/'],
  ['http://example.test/#!', 'http://example.test/'],
  ['http://example.test/a%2fb#', 'http://example.test/a%2Fb'],
])('the page of %s is %s', (url, page) => {
  expect(pageUrl(url)).toBe(page);
});

test.each([
  ['example.test/a.html', 'https://example.test/a.html'],
  ['//example.test', 'https://example.test/'],
  ['bücher.test:8443', 'https://xn--bcher-kva.test:8443/'],
  ['localhost:3000/a', 'http://localhost:3000/a'],
  ['app.localhost', 'http://app.localhost/'],
  ['me:pw@127.0.0.1', 'http://me:pw@127.0.0.1/'],
  ['[::1]:8080', 'http://[::1]:8080/'],
  ['intranet:8080', 'https://intranet:8080/'],
  ['ftp://example.test', undefined],
  ['javascript:alert(1)', undefined],
  ['http://', undefined],
])('%s is read as %s', (written, url) => {
  expect(parseWebUrl(written)?.href).toBe(url);
});

test.each([
  'strat',
  'index.html',
  'dist/a.html',
  './a.b',
  'C:\\site\\a.html',
  'C:/site',
  'me@example.test',
  '1.5',
  '12:30',
])('%s is no host', (word) => expect(looksLikeHost(word)).toBe(false));

test.each([
  ['https://me:p@w@example.test/@a', 'https://example.test/@a'],
  ['https://me:p/w#d@example.test/', 'https://example.test/'],
  ['me:pw@example.test', 'example.test'],
  ['example.test:80/@a', 'example.test:80/@a'],
])('%s is shown as %s', (written, shown) => {
  expect(withoutCredentials(written)).toBe(shown);
});
