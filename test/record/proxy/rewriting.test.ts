import { createHash } from 'node:crypto';
import { Readable } from 'node:stream';
import { text as textOf } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { addressesOf, translated } from '../../../lib/record/proxy/addresses.ts';
import { widenedPolicies } from '../../../lib/record/proxy/content-policy.ts';
import { cookiesForSite, setCookieForProxy } from '../../../lib/record/proxy/cookies.ts';
import { type HtmlContext, rewrittenHtml } from '../../../lib/record/proxy/html.ts';
import { withoutIntegrityIn } from '../../../lib/record/proxy/integrity.ts';

const P = '127.0.0.1:81';
const site = new URL('https://www.a.test');
const addresses = addressesOf(site, new URL(`http://${P}`));
const context = { addresses, nonce: 'N' };
const hashOf = (text: string) => `sha256-${createHash('sha256').update(text).digest('base64')}`;

/** The one result that a stream gives however the text is cut up. */
async function streamed(text: string, edit: (texts: AsyncIterable<string>) => AsyncIterable<string>) {
  const cuts = [Array.from(text), ...Array.from(text, (_, at) => [text.slice(0, at), text.slice(at)])];
  const results = new Set<string>();
  for (const pieces of cuts) results.add(await textOf(edit(Readable.from(pieces))));
  expect([...results].slice(1)).toEqual([]);
  return [...results][0];
}

describe('addresses', () => {
  test.each([
    ['https://www.a.test/x http://www.a.test https://www.a.test:443/', `http://${P}/x http://${P} http://${P}/`],
    ['url(//www.a.test/x) "wss://www.a.test" See https://www.a.test.', `url(//${P}/x) "ws://${P}" See http://${P}.`],
    [
      String.raw`https:\/\/www.a.test\/ https:\u002F\u002Fwww.a.test`,
      String.raw`http:\/\/${P}\/ http:\u002F\u002F${P}`,
    ],
    ['https:&#x2F;&#x2F;www.a.test', `http:&#x2F;&#x2F;${P}`],
  ])('%s leads to the proxy', async (text, expected) => {
    expect(await streamed(text, (texts) => translated(texts, addresses.toProxy))).toBe(expected);
  });

  test('other hosts, ports and schemes stay, as does an address in a query', async () => {
    const text =
      'https://www.a.test.org https://www.a.test:8443 https://www.a.tests ftp://www.a.test ?u=https%3A%2F%2Fwww.a.test';
    expect(await streamed(text, (texts) => translated(texts, addresses.toProxy))).toBe(text);
  });

  test('an http site that redirects to https is not sent round in a circle', () => {
    const { toProxy } = addressesOf(new URL('http://a.test'), new URL(`http://${P}`));
    expect(toProxy('https://a.test/ http://a.test/')).toBe(`https://a.test/ http://${P}/`);
  });

  test("the proxy's address goes back in each spelling", () => {
    const next = encodeURIComponent(`http://${P}/`);
    expect(addresses.toSite(`${next}&${encodeURIComponent(next)}&ws://${P}&http://${P}0`)).toBe(
      `https%3A%2F%2Fwww.a.test%2F&https%253A%252F%252Fwww.a.test%252F&wss://www.a.test&http://${P}0`,
    );
  });
});

test('cookies fit a host without TLS', () => {
  const safari = 'AppleWebKit/605.1.15 Version/18.0 Safari/605.1.15';
  expect(setCookieForProxy('a=secure; Domain=.a.test; secure; SameSite=None; Partitioned; HttpOnly', '')).toBe(
    'a=secure; SameSite=Lax; HttpOnly',
  );
  expect(setCookieForProxy('__Secure-a=1; Domain=a.test; Secure', '')).toBe('__Secure-a=1; Secure');
  const alias = setCookieForProxy('__Host-a=1; Secure', safari);
  expect([alias, cookiesForSite(`b=2; ${alias}`)]).toEqual(['check-css.__Host-a=1', 'b=2; __Host-a=1']);
});

test.each([
  ["default-src 'none'; upgrade-insecure-requests", 'default-src http://OWN ws://OWN'],
  ["script-src 'unsafe-inline'; img-src 'none'", "script-src 'unsafe-inline' http://OWN; img-src 'none'"],
  ["script-src 'nonce-a' 'strict-dynamic'", "script-src 'nonce-a' 'strict-dynamic' http://OWN 'nonce-N'"],
  ["script-src 'none'; Script-Src-Elem 'self'", "script-src 'none'; script-src-elem 'self' http://OWN"],
  [
    'img-src *.a.test/i/ b.test, font-src https:',
    `img-src *.a.test/i/ b.test http://${P}/i/, font-src https: http://${P}`,
  ],
  ['connect-src wss://www.a.test', `connect-src wss://www.a.test ws://${P} ws://OWN http://OWN`],
  ["img-src www.a.test:8443 data:; require-trusted-types-for 'script'", undefined],
])('the policy %s admits the proxy and no more', (policy, expected) => {
  expect(widenedPolicies(policy, context).replaceAll(`${P}/__check-css__/`, 'OWN')).toBe(expected ?? policy);
});

test("a script's table of hashes is switched off", async () => {
  const hash = hashOf('a');
  expect(await streamed(`h={1:"${hash}"};a="sha256-short"`, withoutIntegrityIn)).toBe(
    `h={1:"${hash.replace('sha', 'off')}"};a="sha256-short"`,
  );
});

describe('HTML', () => {
  async function rewritten(html: string, more: Partial<HtmlContext> = {}) {
    const all = { ...context, url: site, isXml: false, getsRecorder: 'yes', policies: '', decode: String, ...more };
    const result = await streamed(html, (texts) => rewrittenHtml(texts, all as HtmlContext));
    return result!.replace(`<script src="http://${P}/__check-css__/recorder.js" nonce="N"></script>`, '@');
  }

  test.each([
    '<!-- <head> --><!DOCTYPE html>\n<html lang=en><head id=h><title>a <b></title><meta charset=sjis>@<script>1</script>',
    '\xef\xbb\xbf<!doctype html><head></head >'.replace('</head', '@</head'),
    '<?xml version="1.0"?><html>@<body class=a><head>',
    '<!doctype html><base href=//b.test>@<p>a</p>',
    '<!doctype html><title>a</title>@plain',
    '<!doctype html>@',
  ])('the recorder goes at @ in %s', async (marked) => {
    expect(await rewritten(marked.replace('@', ''))).toBe(marked);
  });

  test('of what a service worker fetches, only whole documents get the recorder', async () => {
    const getsRecorder = 'if-whole';
    expect(await rewritten('<li>a</li>', { getsRecorder })).toBe('<li>a</li>');
    expect(await rewritten('<!doctype html><li>a', { getsRecorder })).toBe('<!doctype html>@<li>a');
  });

  test("addresses change everywhere but in React's counted data", async () => {
    const page = (at: string) =>
      `<a href="${at}/a">${at}</a><!-- ${at} --><style>a{b:url(${at})}</style><script>a<b;"${at}"</script>` +
      `<script>self.__next_f.push("${site.origin}")</script><script src="${at}/a.js"></script><script>"${at}`;
    expect(await rewritten(page(site.origin), { getsRecorder: 'no' })).toBe(page(`http://${P}`));
  });

  test("only the site's own files lose their hash", async () => {
    const foreign = '<script src=//b.test/a.js integrity=sha256-a></script>';
    expect(await rewritten(`<link href='/a?b&amp;c' integrity=sha256-a>${foreign}`)).toBe(
      `@<link href="/a?b&amp;c">${foreign}`,
    );
  });

  test('a changed script keeps the admission that its hash gave it, and no other gains one', async () => {
    const code = `go("${site.origin}")`;
    const meta = `<meta http-equiv=Content-Security-Policy content="script-src &#39;${hashOf(code)}&#39;">`;
    expect(await rewritten(`${meta}<script>${code}</script><script>${code};</script>`)).toBe(
      `<meta http-equiv="Content-Security-Policy" content="script-src '${hashOf(code)}' http://${P}/__check-css__/ 'nonce-N'">` +
        `@<script nonce="N">go("http://${P}")</script><script>go("http://${P}");</script>`,
    );
  });
});
