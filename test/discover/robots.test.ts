import { expect, test } from 'vitest';
import { createRobotsReader } from '../../lib/discover/robots.ts';
import { fetchBytes } from '../../lib/network/fetch.ts';
import { serve } from '../support/site.ts';

test.each([
  ['/*?f[0]=', '/b?f[0]=x', false],
  ['/*?f[0]=', '/b?f%5b0%5D=x', false],
  ['/*?f%5B0%5D=', '/b?f[0]=x', false],
  ['/*?f[0]=', '/b?f[1]=x', true],
  ['/a|b{c}^', '/a|b{c}^', false],
  ['/%7Eme', '/~me', false],
  ['/~me', '/%7eme', false],
  ['/wiki/Special%3A', '/wiki/Special:Search', false],
  ['/wiki/Special:', '/wiki/Special%3ASearch', false],
  ["/*?q=it's", "/?q=it's", false],
  ['/café 😀', '/caf%c3%a9%20😀', false],
  ['/100%', '/100%25', false],
  ['/a%2Ab', '/a*b', false],
  ['/a%2Ab', '/axb', true],
  ['/a$b', '/a%24b', false],
  ['/*.pdf$ # files', '/a.pdf', false],
  ['/*.pdf$', '/a.pdf?x', true],
  ['/a/b', '/a%2Fb', true],
  ['/\nAllow: /b[1]', '/b[1]', true],
  ['', '/', true],
])('Disallow: %s allows %s: %s', async (rule, page, isAllowed) => {
  const { origin } = await serve({ '/robots.txt': `User-agent: *\r\nDisallow: ${rule}\r\n` });
  const robots = await createRobotsReader((url) => fetchBytes(url))(origin);
  expect(robots.allows(origin + page)).toBe(isAllowed);
});
