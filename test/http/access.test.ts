import { expect, test } from 'vitest';
import type { Access } from '../../lib/http/access.ts';
import { createApp } from '../../lib/http/app.ts';
import { serveApi } from '../support/service.ts';

const token = 'a-token-of-good-length';

function statusesUnder(access: Access) {
  const app = createApp({ backend: { list: async () => ({ audits: [] }) } as any, access, logError() {} });
  return async (url: string, headers = {}) => (await app.request(url, { headers })).status;
}

test('without a token, only loopback names and our own origin are served', async () => {
  const statusOf = statusesUnder({ by: 'loopback' });
  for (const host of ['localhost:8080', '127.0.0.1:8080', '[::1]:8080']) {
    expect(await statusOf(`http://${host}/audits`, { origin: `http://${host}` })).toBe(200);
  }
  for (const host of ['rebound.test:8080', '127.0.0.1.rebound.test']) {
    expect(await statusOf(`http://${host}/audits`, { 'sec-fetch-site': 'same-origin' })).toBe(403);
  }
  for (const origin of ['https://other.test', 'http://localhost:3000', 'null']) {
    expect(await statusOf('http://localhost:8080/audits', { origin })).toBe(403);
  }
});

test('a token is demanded of all but the health check', async () => {
  const statusOf = statusesUnder({ by: 'token', token });
  const basic = (password: string) => `Basic ${btoa(`anyone:${password}`)}`;
  const audits = 'http://css.test/audits';
  expect(await statusOf('http://css.test/health')).toBe(200);
  expect(await statusOf('http://css.test/')).toBe(401);
  for (const authorization of ['', 'Bearer', token, `Bearer ${token}x`, `Bearer ${token.slice(0, -1)}`, basic('')]) {
    expect(await statusOf(audits, { authorization })).toBe(401);
  }
  expect(await statusOf(audits, { authorization: `bearer ${token}` })).toBe(200);
  expect(await statusOf(audits, { authorization: basic(token) })).toBe(200);
  // A browser adds a remembered password to another site's request by itself.
  expect(await statusOf(audits, { authorization: basic(token), origin: 'https://other.test' })).toBe(403);
});

test('binding more than loopback needs a good token', async () => {
  await expect(serveApi([], { host: '0.0.0.0' })).rejects.toThrow('CHECK_CSS_TOKEN');
  await expect(serveApi([], { token: 'short' })).rejects.toThrow('too short');
});

test('an internal error is logged, and not told', async () => {
  const logged: string[] = [];
  const backend: any = { list: () => Promise.reject(new Error('/srv/data is gone')) };
  const app = createApp({ backend, access: { by: 'platform' }, logError: ({ message }) => logged.push(message) });
  const response = await app.request('/audits');
  expect([response.status, logged]).toEqual([500, ['/srv/data is gone']]);
  expect(await response.text()).not.toContain('/srv');
});
