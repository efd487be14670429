import { describe, expect, test } from 'vitest';
import { handler as orchestrate } from '../../functions/orchestrate.ts';
import { storageStateSchema } from '../../lib/contracts/request/storage-state.ts';
import { decodeRecord } from '../../lib/contracts/request/stored-values.ts';
import { auditSite, codesOf, lacksFirefox, lacksWebKit } from '../support/browsers.ts';
import { html, serve } from '../support/site.ts';

const TOKEN = 'eyJhbGc.t0k3n-9f2c';
const SID = { name: 'sid', value: 'abcdef123456', domain: '127.0.0.1' };
const MEMBERS = { '/': ({ headers }) => html(headers.cookie?.includes(SID.value) ? '<p class=member>' : '<p>') };
const selectors = ['.member'];

/** Reads its login as Firebase does, and repeats the token. */
const APP = html(`<script>
  const opening = indexedDB.open('auth', 3);
  opening.onupgradeneeded = () => document.body.className = 'guest';
  opening.onsuccess = () => {
    opening.result.transaction('users').objectStore('users').index('byName').get('me').onsuccess = ({ target }) => {
      const { token, since, key } = target.result;
      if (since.getTime() === 0 && key[1] === 2) document.body.innerHTML = '<p class=member title=' + token + '>';
    };
  };
</script>`);
const USER = [
  'o',
  'id',
  1,
  'name',
  'me',
  'token',
  TOKEN,
  'since',
  { d: '1970-01-01T00:00:00.000Z' },
  'key',
  { ta: { b: 'AQI=', k: 'ui8' } },
];

function stateWith(origin: string, records: object[]) {
  const stores = [{ name: 'users', keyPath: 'id', indexes: [{ name: 'byName', keyPath: 'name' }], records }];
  return { cookies: [], origins: [{ origin, indexedDB: [{ name: 'auth', version: 3, stores }] }] };
}

describe.each([
  ['chrome', false],
  ['firefox', lacksFirefox],
  ['webkit', lacksWebKit],
] as const)('%s', (browser, isMissing) => {
  const it = test.skipIf(isMissing);
  const browsers = [browser];

  it('is logged in by a cookie as Firefox saves it, and by a secure one on this machine', async () => {
    for (const more of [{ sameSite: 'None' as const }, { secure: true }]) {
      const storageState = { cookies: [{ ...SID, ...more }] };
      const { page, counts } = await auditSite(MEMBERS, { selectors, storageState, browsers });
      expect(page.error ?? counts).toEqual([1]);
    }
  });

  // WebKitGTK takes a cookie of any size.
  test.skipIf(isMissing || browser === 'webkit')('names a cookie that it refuses', async () => {
    const failure = await auditSite(MEMBERS, { selectors, cookies: { big: 'x'.repeat(9000), a: '1' }, browsers }).then(
      ({ page }) => page.error,
      (thrown) => thrown,
    );
    expect(failure).toMatchObject({ code: 'login-failed', message: expect.stringContaining('"big" for 127.0.0.1.') });
  });

  it('gives each page the saved IndexedDB, and masks its token', async () => {
    const { origin } = await serve({ '/': APP, '/b': APP + '<i>' });
    const storageState = stateWith(origin, [{ valueEncoded: USER }]);
    const urls = [origin, `${origin}/b`];
    const report = await orchestrate({ urls, selectors, storageState, browsers, concurrency: 1 });
    expect(report.pages.map(({ error, matches }) => error ?? matches[0]?.places[0].tag)).toEqual(
      Array(2).fill('<p class="member" title="***">'),
    );
  });

  it('fails a page whose IndexedDB it refuses', async () => {
    const { origin } = await serve({ '/': html('') });
    const storageState = stateWith(origin, [{ value: { id: 1 } }, { value: { id: 1 } }]);
    const { pages } = await orchestrate({ urls: [origin], selectors, storageState, browsers });
    expect(pages[0].error).toMatchObject({
      code: 'login-failed',
      message: expect.stringContaining('IndexedDB "auth"'),
    });
  });
});

test('login steps keep the saved IndexedDB', async () => {
  const { origin } = await serve({ '/': APP, '/login': html('<button>Go</button>') });
  const login = { url: `${origin}/login`, steps: [{ click: 'button' }] };
  const storageState = stateWith(origin, [{ valueEncoded: USER }]);
  expect((await orchestrate({ urls: [origin], selectors, storageState, login })).selectors[0].count).toBe(1);
});

test('--cookie takes a name that demands a secure cookie', async () => {
  expect((await auditSite(MEMBERS, { selectors, cookies: { '__Host-sid': SID.value } })).counts).toEqual([1]);
});

test.each([false, true])('a secure cookie is sent, and an expired one is named (static: %s)', async (isStatic) => {
  const cookies = [
    { ...SID, secure: true },
    { ...SID, name: 'old', expires: 1 },
  ];
  const { page, requests } = await auditSite(MEMBERS, { selectors, storageState: { cookies }, static: isStatic });
  expect(requests[0].headers.cookie).toBe(`sid=${SID.value}`);
  expect(codesOf(page.warnings)).toEqual(['cookie-expired']);
});

test.each([false, true])('a session whose login has expired fails (static: %s)', async (isStatic) => {
  const cookies = [
    { ...SID, httpOnly: true, expires: 1 },
    { ...SID, name: '_ga' },
  ];
  const { page, requests } = await auditSite(MEMBERS, { selectors, storageState: { cookies }, static: isStatic });
  expect(page.error).toMatchObject({ code: 'login-failed', message: expect.stringContaining('"sid"') });
  expect(requests).toEqual([]);
});

test('both forms of a saved value are read, with their references', () => {
  const older = {
    o: [
      { k: 'list', v: { a: [{ bi: '7' }, { v: 'NaN' }], id: 2 } },
      { k: 'again', v: { ref: 2 } },
    ],
    id: 1,
  };
  const newer = ['o', 'list', ['a', { bi: '7' }, { v: 'NaN' }], 'again', { ref: 2 }];
  for (const valueEncoded of [older, newer]) {
    expect(decodeRecord({ valueEncoded }).value).toEqual({ list: [7n, NaN], again: [7n, NaN] });
  }
  expect(decodeRecord({ keyEncoded: { d: '1970-01-01T00:00:00.000Z' }, valueEncoded: ['m', 1, ['s', 2]] })).toEqual({
    key: new Date(0),
    value: new Map([[1, new Set([2])]]),
  });
});

test('a state with what cannot be restored is refused', () => {
  const origin = 'https://a.test';
  const states = [
    stateWith(origin, [{ valueEncoded: { later: 1 } }]),
    { cookies: [], origins: [{ origin, opfs: [{}] }] },
  ];
  expect(states.map((state) => storageStateSchema.safeParse(state).error?.issues[0].path.at(-1))).toEqual([0, 'opfs']);
});
