import { expect, test } from 'vitest';
import { explain } from '../../lib/contracts/input-problems.ts';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { storageStateSchema } from '../../lib/contracts/request/storage-state.ts';
import { launchPuppeteer } from '../support/puppeteer.ts';

const GOOD = { name: 'sid', value: 'SECRET', domain: 'a.test', path: '/', secure: false, httpOnly: false };
const CHANGES = [
  ...['', 'a b', ' a', 'a;', 'a=b', 'é', 'a\tb', '__Secure-a', '__secure-a', '__Host-a'].map((name) => ({ name })),
  ...['', 'a;b', 'a b', 'a ', 'a\nb', '"é,😀"', 'x'.repeat(4093), 'x'.repeat(4094)].map((value) => ({ value })),
  ...['', '.', '.a.test', '..a.test', '[::1]', '::1', 'a.test:80', 'é.test'].map((domain) => ({ domain })),
  ...['', 'a', '/a;b', '/a b', `/${'a'.repeat(1024)}`].map((path) => ({ path })),
  ...['__Secure-a', '__Host-a', '__Http-a', '__Host-Http-a'].flatMap((name) =>
    [{}, { httpOnly: true }, { path: '/a' }, { domain: '.a.test' }].map((more) => ({ name, secure: true, ...more })),
  ),
  { name: '', value: '' },
  { name: '', value: 'a=b' },
];

test('a storage state refuses just the cookies that Chrome refuses', async ({ onTestFinished }) => {
  const browser = await launchPuppeteer();
  onTestFinished(() => browser.close());
  const session = await (await browser.newPage()).createCDPSession();
  const refusedByChrome: object[] = [];
  for (const change of CHANGES) {
    await session
      .send('Network.setCookies', { cookies: [{ ...GOOD, ...change }] })
      .catch(() => refusedByChrome.push(change));
  }
  const isRefused = (change) => !storageStateSchema.safeParse({ cookies: [{ ...GOOD, ...change }] }).success;
  expect(CHANGES.filter(isRefused)).toEqual(refusedByChrome);
});

test('a bad cookie is named, and its value is not', () => {
  const cookies = [GOOD, { ...GOOD, name: '__Host-id' }, { ...GOOD, name: 'id=SECRET' }];
  expect(explain(requestSchema, { storageState: { cookies } })).toEqual([
    {
      field: 'storageState.cookies[1]',
      message: 'the cookie "__Host-id" needs "secure": true for such a name. Correct it, or take it out',
    },
    { field: 'storageState.cookies[2]', message: expect.stringMatching(/^the cookie "id=…" has "=",/) },
  ]);
});
