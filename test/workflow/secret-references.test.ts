import { expect, test } from 'vitest';
import { requestSchema } from '../../lib/contracts/request/request.ts';
import { acceptRequest } from '../../lib/workflow/accept-request.ts';
import { withSecretsFilled } from '../../lib/workflow/secret-references.ts';

const SHOP = 'https://shop.example';
const secrets = { shop: { id: 'shop-id', origins: [SHOP] } };
const cookies = { session: '{{secret:shop}}' };
const typing = { type: '#password', text: '{{secret:shop}}' };
const accept = (request: object) => acceptRequest(requestSchema.parse({ urls: [`${SHOP}/`], ...request }), secrets);
const fill = (request: object, secret: string) => withSecretsFilled(accept(request), secrets, async () => secret);

test.each([
  [{ headers: { Authorization: 'Bearer abc' } }, 'headers.Authorization: would be stored'],
  [{ basicAuth: { username: 'ada', password: 'abc' } }, 'basicAuth.password: would be stored'],
  [{ login: { url: SHOP, steps: [{ ...typing, text: 'abc' }] } }, 'login.steps[0].text: would be stored'],
  [{ sitemaps: ['https://ada:abc@shop.example/'] }, 'holds a password'],
  [{ storageState: { cookies: [] } }, 'storageState'],
  [{ cookies: { a: '{{secret:constructor}}' } }, 'allows no secret "constructor". It has: shop'],
  [{ cookies, urls: ['https://other.example/'] }, 'not to https://other.example'],
  [{ cookies, origins: [SHOP, 'http://shop.example'] }, 'not to http://shop.example'],
  [{ login: { url: 'https://other.example/', steps: [typing] } }, 'not to https://other.example'],
  [{ login: { url: SHOP, steps: [{ goTo: '//other.example/' }, typing] } }, 'not to https://other.example'],
  [{ maxDepth: 501 }, 'maxDepth'],
  [{ requestsPerSecond: 0.001 }, 'requestsPerSecond'],
])('%j is refused', (request, message) => {
  expect(() => accept(request)).toThrow(message);
  expect(() => accept(request)).not.toThrow('abc');
});

test('a secret goes only to the named origins that the deployment allows', () => {
  const request = accept({
    cookies,
    headers: { 'Accept-Language': 'de' },
    urls: [`${SHOP}/`, 'https://other.example/'],
  });
  expect(request.origins).toEqual([SHOP]);
});

test('references are filled in where secrets belong, and nowhere else', async () => {
  const request = {
    cookies: { a: 'x{{secret:shop.a}}{{secret:shop.b}}' },
    userAgent: '{{secret:shop}}',
    steps: [typing],
  };
  expect(await fill(request, '{"a":"$&","b":7}')).toMatchObject({ ...request, cookies: { a: 'x$&7' } });
  expect((await fill({ cookies }, 'abc\n')).cookies).toEqual({ session: 'abc' });
});

test.each([
  [{ a: '{{secret:shop.key}}' }, 'abc', 'is not JSON with a text under "key"'],
  [cookies, 'abc;d', 'cookies.session does not fit'],
])('a secret that does not fit %j is named, and not shown', async (named, secret, message) => {
  await expect(fill({ cookies: named }, secret)).rejects.toThrow(message);
  await expect(fill({ cookies: named }, secret)).rejects.not.toThrow('abc');
});
