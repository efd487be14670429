import { expect, test } from 'vitest';
import { explain } from '../../lib/contracts/input-problems.ts';
import { LOCAL_KEYS, NETWORK_KEYS, networkRequestSchema } from '../../lib/contracts/request/network-request.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';

const urls = ['https://example.com/'];
const badFields = (request: object) => explain(networkRequestSchema, { urls, ...request }).map(({ field }) => field);

test('every setting of the request is listed as fit for the network, or as local', () => {
  expect([...NETWORK_KEYS, ...LOCAL_KEYS].sort()).toEqual(Object.keys(requestSchema.shape).sort());
});

test.each(LOCAL_KEYS)('%s is refused by name', (key) => expect(badFields({ [key]: 'x' })).toEqual([key]));

test.each([
  'file:///x.html',
  '/var/www',
  './site',
  '../x',
  'index.html',
  'site',
  '-',
  'C:\\x',
  'javascript:1',
  'data:,x',
])('%s is no page, sitemap or stylesheet', (text) => {
  expect(badFields({ urls: [text], sitemaps: [text], css: [text] })).toEqual(['urls[0]', 'sitemaps[0]', 'css[0]']);
});

test('a missing scheme is filled in, so that no file of that name can be meant', () => {
  const checked = networkRequestSchema.parse({ urls: ['example.com/a', 'localhost:3000'] });
  expect(checked.urls).toEqual(['https://example.com/a', 'http://localhost:3000/']);
});

test("the request's own limits hold", () => {
  expect(badFields({ sitemaps: Array(101).fill(urls[0]), browsers: [] })).toEqual(['sitemaps', 'browsers']);
});

test('only chrome is allowed', () => {
  expect(badFields({ browsers: ['chrome', 'firefox', 'webkit'] })).toEqual(['browsers[1]', 'browsers[2]']);
});

test('a safelist pattern that could backtrack for ever is refused', () => {
  expect(
    badFields({ safelist: ['btn-*', '*a*a*a*a*b', '/^(is|has)-[a-z*]+$/', '/^(?:col|row)-\\d+(-md)?$/'] }),
  ).toEqual([]);
  for (const pattern of ['/(a+)+$/', '/(a|a){40}/', '/.*a.*a.*a.*b/', `/${'(a|a)'.repeat(40)}b/`, '/(/']) {
    expect(badFields({ safelist: [pattern] })).toEqual(['safelist[0]']);
  }
});
