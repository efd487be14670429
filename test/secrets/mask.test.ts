import fc from 'fast-check';
import { expect, test } from 'vitest';
import { pageRequestSchema } from '../../lib/contracts/request/page-request.ts';
import { secretsOfRequest } from '../../lib/secrets/find-secrets.ts';
import { createMask } from '../../lib/secrets/mask.ts';

test.for([
  ['as it is', 'a k3y/9f+"2c b', 'a *** b'],
  ['in another case', 'K3Y/9F+"2C', '***'],
  ['in a URL', '?t=k3y%2F9f%2B%222c&u', '?t=***&u'],
  ['in JSON', '{"t":"k3y/9f+\\"2c"}', '{"t":"***"}'],
  ['in HTML', 'title="k3y/9f+&quot;2c"', 'title="***"'],
  ['in a CSS name', '#k3y\\/9f\\+\\"2c', '#***'],
  ['cut at its end', 'go("k3y/9…', 'go("***…'],
  ['cut at its start', '…9f+"2c")', '…***")'],
  ['cut at both', '…y/9f…', '…***…'],
  ['nowhere', 'k3y/9 and k3…', 'k3y/9 and k3…'],
])('a token is masked %s', ([, text, masked]) => {
  expect(createMask(['k3y/9f+"2c']).apply(text)).toBe(masked);
});

test('a token is found in base64 wherever it starts', () => {
  const mask = createMask(['t0ken-of-the-day']);
  const encoded = ['', 'a', 'ab'].map((before) => btoa(`${before}t0ken-of-the-day;`));
  expect(encoded.map((text) => mask.isIn(text))).toEqual([true, true, true]);
});

test('plain words are masked where they stand alone, and not in names and paths', () => {
  const mask = createMask(['compact']);
  const text = '<p title="compact"> .compact is-compact /compact/ compact.css compactly';
  expect(mask.apply(text)).toBe('<p title="***"> .compact is-compact /compact/ compact.css compactly');
  expect([mask.apply(text, { tokensOnly: true }), mask.isIn(text)]).toEqual([text, false]);
});

test('no cut of a text leaves three characters of a token, and a whole text can keep its length', () => {
  const token = fc.stringMatching(/^[0-9][A-Z0-9]{7,60}$/);
  fc.assert(
    fc.property(token, fc.nat(80), fc.nat(80), (secret, from, length) => {
      const [mask, text] = [createMask([secret]), `(((((${secret})))))`];
      expect(mask.apply(`…${text.slice(from, from + length)}…`)).not.toMatch(/\w{3}/);
      expect(mask.apply(text, { keepsLength: true })).toBe(`(((((${'x'.repeat(secret.length)})))))`);
    }),
    { seed: 14, numRuns: 300 },
  );
});

test("a request's secrets are its credentials and tokens, and not its settings", () => {
  const items = { auth: '{"token":"st0red-token","theme":"solarized"}', last: 'https://a.example/x1', ink: '#ff8800' };
  const request = pageRequestSchema.parse({
    url: 'https://a.example/',
    headers: { Authorization: 'Bearer b3arer-token', Cookie: 'sid=c00kie-one; lang=en' },
    proxy: 'http://ann:pr0xy-word@proxy.example:3128',
    steps: [{ type: '#q', text: 'typed text\n' }],
    storageState: {
      cookies: [{ name: 's', value: 'c00kie-two', domain: 'a.example' }],
      origins: [
        { origin: 'https://a.example', localStorage: Object.entries(items).map(([name, value]) => ({ name, value })) },
      ],
    },
  });
  expect([...new Set(secretsOfRequest(request))]).toEqual([
    'b3arer-token',
    'sid=c00kie-one; lang=en',
    'c00kie-one',
    'pr0xy-word',
    btoa('ann:pr0xy-word'),
    'typed text',
    'c00kie-two',
    'st0red-token',
  ]);
});
