import { expect, test } from 'vitest';
import { Traffic } from '../../lib/browser/traffic.ts';

test('a request for data is kept after more images than are', () => {
  const traffic = new Traffic();
  const start = (url: string, type: 'other' | 'data') =>
    traffic.start(url, { url, type, readBody: async () => '' }, false);
  for (let number = 1; number <= 5001; number++) start(`/${number}.png`, 'other');
  start('/items.json', 'data');
  expect(traffic.resources.slice(-2).map(({ url }) => url)).toEqual(['/5000.png', '/items.json']);
});
