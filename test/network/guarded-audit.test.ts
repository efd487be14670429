import dgram from 'node:dgram';
import { once } from 'node:events';
import https from 'node:https';
import net from 'node:net';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { selfSignedCertificate } from '../support/certificate.ts';
import { launchPuppeteer } from '../support/puppeteer.ts';
import { scratchFolder } from '../support/scratch.ts';
import { serveApi } from '../support/service.ts';
import { html, serve } from '../support/site.ts';

/** One loopback port for each way, which notes whether anything arrived there by TCP or UDP. */
async function trapsFor(ways: string[]) {
  const reached = new Set<string>();
  const hosts: Record<string, string> = {};
  for (const way of ways) {
    const tcp = net.createServer((socket) => {
      reached.add(way);
      socket.on('error', () => {}).end('HTTP/1.1 404 Not Found\r\nContent-Length: 0\r\n\r\n');
    });
    await once(tcp.listen(0, '127.0.0.1'), 'listening');
    const { port } = tcp.address() as net.AddressInfo;
    const udp = dgram.createSocket('udp4').on('message', () => reached.add(`${way} by UDP`));
    await once(udp.bind(port, '127.0.0.1'), 'listening');
    onTestFinished(() => void (tcp.close(), udp.close()));
    hosts[way] = `127.0.0.1:${port}`;
  }
  return { hosts, reached: () => [...reached].sort() };
}

const script = (code: string) => `<script>${code}</script>`;
const peer = (server: string) =>
  script(`{
    const peer = (window[Math.random()] = new RTCPeerConnection({ iceServers: [{ urls: '${server}', username: 'u', credential: 'c' }] }));
    peer.createDataChannel('');
    peer.setLocalDescription();
  }`);

/** These connect whenever they may, so the same page proves that the traps work. */
const WAYS: Record<string, (host: string) => string> = {
  image: (host) => `<img src="http://${host}/">`,
  secureImage: (host) => `<img src="https://${host}/">`,
  redirectedImage: (host) => `<img src="/hop?${host}">`,
  frame: (host) => `<iframe src="http://${host}/"></iframe>`,
  stylesheet: (host) => `<link rel=stylesheet href="http://${host}/">`,
  import: (host) => `<style>@import "http://${host}/";</style>`,
  font: (host) => `<style>@font-face { font-family: f; src: url(http://${host}/) } p { font-family: f }</style>`,
  sourceMap: (host) => `<link rel=stylesheet href="/mapped.css?${host}">`,
  script: (host) => `<script src="http://${host}/"></script>`,
  lazyScript: (host) => script(`onclick = () => import('http://${host}/chunk.js')`),
  fetch: (host) => script(`fetch('http://${host}/')`),
  beacon: (host) => script(`navigator.sendBeacon('http://${host}/')`),
  eventSource: (host) => script(`new EventSource('http://${host}/')`),
  webSocket: (host) => script(`new WebSocket('ws://${host}/')`),
  form: (host) =>
    `<iframe name=f></iframe><form target=f action="http://${host}/"></form>${script('document.forms[0].submit()')}`,
  worker: (host) => script(`new Worker('/worker.js?${host}')`),
  sharedWorker: (host) => script(`new SharedWorker('/worker.js?${host}')`),
  serviceWorker: (host) => script(`navigator.serviceWorker.register('/worker.js?${host}')`),
  webRtcRelay: (host) => peer(`turn:${host}?transport=tcp`),
};

/** The browser is set up not to use these at all, or may choose not to. */
const DISABLED_WAYS: typeof WAYS = {
  popup: (host) => script(`open('http://${host}/')`),
  popupLink: (host) => `<a id=l target=_blank href="http://${host}/"></a>${script('l.click()')}`,
  preconnect: (host) => `<link rel=preconnect href="http://${host}/">`,
  prefetch: (host) => `<link rel=prefetch href="http://${host}/">`,
  speculation: (host) => `<script type=speculationrules>{"prefetch":[{"urls":["http://${host}/"]}]}</script>`,
  download: (host) => `<iframe srcdoc="<a id=d download href=/hop?${host}></a>${script('d.click()')}"></iframe>`,
  webRtcStun: (host) => peer(`stun:${host}`),
  webRtcUdpRelay: (host) => peer(`turn:${host}`),
  quic: (host) => script(`new WebTransport('https://${host}/')`),
};

const hostIn = (request) => request.url.split('?')[1];

function siteWith(markup: string) {
  return serve({
    // The slow image keeps the page open while everything else gets its chance.
    '/': html(`<p class=k>text</p>${markup}<img src=/slow>`),
    '/slow': { delayMs: 2500 },
    '/hop': (request) => ({ status: 302, headers: { location: `http://${hostIn(request)}/` } }),
    '/worker.js': (request) => `fetch('http://${hostIn(request)}/')`,
    '/mapped.css': (request) => `.k {} /*# sourceMappingURL=http://${hostIn(request)}/map */`,
  });
}

test('nothing that a page does reaches a host that was not allowed', async () => {
  const ways = { ...WAYS, ...DISABLED_WAYS };
  const traps = await trapsFor(Object.keys(ways));
  const markup = Object.entries(ways).map(([way, write]) => write(traps.hosts[way]));
  const site = await siteWith(markup.join('\n'));
  const request = { urls: [site.origin], screenshots: false, retries: 0 };

  const guarded = await serveApi([site.origin]);
  const [page] = (await guarded.client.audit(request)).pages;
  expect(page.error ?? page.status).toBe('ok');
  expect(JSON.stringify(page.warnings)).toContain(`--allow-host ${traps.hosts.script}`);
  expect(traps.reached()).toEqual([]);

  const allowing = await serveApi([site.origin, ...Object.values(traps.hosts).map((host) => `http://${host}`)]);
  await expect
    .poll(() => allowing.client.audit(request).then(traps.reached), { timeout: 40_000 })
    .toEqual(expect.arrayContaining(Object.keys(WAYS)));
  expect(traps.reached().filter((way) => way.endsWith('UDP'))).toEqual([]);
});

test('the traps do catch the popups and UDP of a browser that is not set up against them', async () => {
  const ways = ['popup', 'webRtcStun', 'webRtcUdpRelay', 'quic'];
  const traps = await trapsFor(ways);
  const site = await siteWith(ways.map((way) => DISABLED_WAYS[way](traps.hosts[way])).join(''));
  const browser = await launchPuppeteer();
  onTestFinished(() => browser.close());
  await (await browser.newPage()).goto(site.origin, { waitUntil: 'domcontentloaded' });
  await expect
    .poll(traps.reached, { timeout: 30_000 })
    .toEqual(['popup', 'quic by UDP', 'webRtcStun by UDP', 'webRtcUdpRelay by UDP']);
});

test('an allowed https page loads through the guard, with its certificate checked', async () => {
  const server = https.createServer(selfSignedCertificate(), (_, response) => {
    response.writeHead(200, { 'content-type': 'text/html' }).end(html('<p>'));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const request = { urls: [`https://127.0.0.1:${(server.address() as net.AddressInfo).port}`], selectors: ['p'] };
  const { client } = await serveApi(request.urls);
  expect((await client.audit(request)).pages[0].error?.code).toBe('tls-failed');
  expect((await client.audit({ ...request, insecure: true })).selectors[0].count).toBe(1);
});

test('a page that is refused says how to allow it, however it is reached', async () => {
  const traps = await trapsFor(['page']);
  const { page: host } = traps.hosts;
  const site = await serve({
    '/hop': { status: 302, headers: { location: `http://${host}/` } },
    '/secure-hop': { status: 302, headers: { location: `https://${host}/` } },
    '/meta': html(`<meta http-equiv=refresh content="0; url=http://${host}/meta">`),
    '/script': html(script(`location = 'http://${host}/script'`)),
  });
  const hops = ['hop', 'secure-hop', 'meta', 'script'].map((name) => `${site.origin}/${name}`);
  const { client } = await serveApi([site.origin]);
  const { pages } = await client.audit({ urls: [`http://${host}/a`, `https://${host}/b`, ...hops], selectors: ['p'] });
  const refusal = { code: 'host-not-allowed', message: expect.stringContaining(`--allow-host ${host}`) };
  expect(pages.map(({ error }) => error)).toEqual(Array(6).fill(refusal));
  expect(traps.reached()).toEqual([]);
});

test('steps and logins cannot leave the guard, or open a file', async () => {
  const traps = await trapsFor(['step', 'login']);
  const site = await serve({ '/': html('<p>') });
  const { client } = await serveApi([site.origin]);
  const file = pathToFileURL(path.join(scratchFolder({ 'a.html': html('<p>') }), 'a.html')).href;
  const outcomes = [
    { steps: [{ goTo: `http://${traps.hosts.step}/` }] },
    { login: { url: `http://${traps.hosts.login}/`, steps: [] } },
    { steps: [{ goTo: file }] },
  ].map((settings) =>
    client
      .audit({ urls: [site.origin], selectors: ['p'], ...settings })
      .then(({ pages }) => pages[0].error?.message, String),
  );
  const expected = ['--allow-host', '--allow-host', 'no http or https URL'];
  expect(await Promise.all(outcomes)).toEqual(expected.map((words) => expect.stringContaining(words)));
  expect(traps.reached()).toEqual([]);
});

test('sitemaps, robots.txt and asked stylesheets go through the guard', async () => {
  const traps = await trapsFor(['sitemap', 'root', 'child', 'robots', 'css']);
  const site = await serve({
    '/': html('<p><a href=/next>next</a>'),
    '/next': html('<p>'),
    '/robots.txt': { status: 302, headers: { location: `http://${traps.hosts.robots}/robots.txt` } },
    '/index.xml': `<sitemapindex><sitemap><loc>http://${traps.hosts.child}/s.xml</loc></sitemap></sitemapindex>`,
  });
  const { client } = await serveApi([site.origin]);
  const outcomeOf = (request: object) =>
    client.audit({ retries: 0, ...request }).then(JSON.stringify, (error) => `${error.code} ${error.message}`);
  const outcomes = await Promise.all([
    outcomeOf({ sitemaps: [`https://${traps.hosts.sitemap}/s.xml`] }),
    outcomeOf({ sitemaps: [`http://${traps.hosts.root}/`] }),
    outcomeOf({ sitemaps: [`${site.origin}/index.xml`] }),
    outcomeOf({ urls: [site.origin], crawl: true }),
    outcomeOf({ urls: [site.origin], css: [`http://${traps.hosts.css}/a.css`] }),
  ]);
  for (const outcome of outcomes.slice(0, 3)) expect(outcome).toMatch(/^host-not-allowed /);
  expect(outcomes).toEqual(Object.values(traps.hosts).map((host) => expect.stringContaining(`--allow-host ${host}`)));
  expect(traps.reached()).toEqual([]);
});

test('--static fetches through the guard, and its parser loads nothing', async () => {
  const traps = await trapsFor(['page']);
  const { page: host } = traps.hosts;
  const site = await serve({
    '/': html(
      `<p>${Object.values(WAYS)
        .map((write) => write(host))
        .join('')}`,
    ),
    '/hop': { status: 302, headers: { location: `http://${host}/` } },
    '/meta': html(`<meta http-equiv=refresh content="0; url=http://${host}/meta">`),
  });
  const { client } = await serveApi([site.origin]);
  const request = { urls: ['/', '/hop', '/meta'].map((page) => site.origin + page), static: true, screenshots: false };
  const { pages } = await client.audit({ ...request, selectors: ['p'] });
  expect(pages.map(({ error, counts }) => error?.code ?? counts.p)).toEqual([
    1,
    'host-not-allowed',
    'host-not-allowed',
  ]);
  expect([traps.reached(), site.requests.length]).toEqual([[], 3]);
  await expect(client.start(request)).rejects.toThrow('--static counts selectors');
});
