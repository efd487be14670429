import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { closeIdleBrowsers } from '../../lib/browser/pool/browsers.ts';
import { bundledChromium } from '../../lib/browser/engines/chrome/unpack.ts';
import { startWebKitDriver } from '../../lib/browser/engines/webdriver/webkit.ts';
import { add, auditSite, codesOf, lacksWebKit } from '../support/browsers.ts';
import { isLinux } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html, serve } from '../support/site.ts';

test.skipIf(!isLinux)(
  'uses a running Chrome, names the own frames that it isolates, and leaves no tab of ours',
  async () => {
    const flags = [
      '--headless',
      '--no-sandbox',
      '--disable-gpu',
      // As in a desktop's Chrome.
      '--site-per-process',
      '--enable-features=IsolateSandboxedIframes',
      '--remote-debugging-port=0',
      `--user-data-dir=${scratchFolder()}`,
    ];
    const chrome = spawn((await bundledChromium()).executable, flags, {
      detached: true,
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    onTestFinished(async () => {
      process.kill(-chrome.pid!, 'SIGKILL');
      await once(chrome, 'close');
    });
    let printed = '';
    chrome.stderr.on('data', (chunk) => (printed += chunk));
    const connect = await vi.waitUntil(() => /ws:\/\/([^/]+)/.exec(printed)?.[1], { timeout: 60_000 });

    const other = await serve({
      '/': ({ url }) =>
        html(`<iframe src="http://${url.split('?')[1]}/back"></iframe><iframe sandbox srcdoc=ad></iframe>`),
    });
    const routes = {
      '/': html('<p class=k>'),
      '/framing': ({ headers }) =>
        html(`<iframe sandbox src=/inner></iframe><iframe sandbox srcdoc="<p class=k>"></iframe>
        <iframe src="${other.origin.replace('127.0.0.1', 'localhost')}/?${headers.host}"></iframe>`),
      '/inner': html('<p class=k>'),
      '/back': html('<p class=k>'),
    };
    const { counts, report, origin } = await auditSite(routes, { selectors: ['.k'], connect }, ['/', '/framing']);
    await closeIdleBrowsers();
    expect(counts).toEqual([1]);
    const unreadUrls = report.pages.map(({ gaps }) =>
      gaps.map(({ message }) => /frame (\S+)/.exec(message)?.[1] ?? message).sort(),
    );
    expect(unreadUrls).toEqual([[], ['about:srcdoc', `${origin}/back`, `${origin}/inner`]]);
    await expect.poll(async () => (await fetch(`http://${connect}/json/list`)).json(), { timeout: 30_000 }).toEqual([]);
  },
);

test.skipIf(lacksWebKit)('uses a driver that someone else runs, and says what it cannot do', async () => {
  const driver = await startWebKitDriver({ colorScheme: 'light', proxies: { direct: [] } });
  onTestFinished(driver.stop);
  const routes = {
    '/': html(
      `<p class=k></p><x-a><template shadowrootmode=open><p class=k></template></x-a><script>setTimeout(() => ${add('k')}, 500)</script>`,
    ),
    '/moved': html("<script>onload = () => (location = '/')</script>"),
    '/gone': { status: 404 },
  };
  const request = {
    selectors: ['.k'],
    browsers: ['webkit' as const],
    webdriver: driver.url,
    headers: { 'x-key': '1' },
  };
  const { report } = await auditSite(routes, request, Object.keys(routes));
  expect(report.pages.map(({ status, error, counts }) => [status, error?.code ?? counts['.k']])).toEqual([
    ['ok', 3],
    ['skipped', undefined],
    ['failed', 'http-error'],
  ]);
  expect(codesOf(report.pages[0].warnings)).toEqual(['browser-limited', 'browser-limited']);
  expect(report.pages[0].warnings[1].message).toContain('--header');
});
