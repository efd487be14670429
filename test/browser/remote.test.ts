import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test, vi } from 'vitest';
import { closeIdleBrowsers } from '../../lib/browser/pool/browsers.ts';
import { bundledChromium } from '../../lib/browser/engines/chrome/unpack.ts';
import { startWebKitDriver } from '../../lib/browser/engines/webdriver/webkit.ts';
import { add, auditSite, codesOf, lacksWebKit } from '../support/browsers.ts';
import { isLinux } from '../support/processes.ts';
import { scratchFolder } from '../support/scratch.ts';
import { html } from '../support/site.ts';

test.skipIf(!isLinux)('uses a running Chrome, and leaves it running with no tab of ours', async () => {
  const flags = [
    '--headless',
    '--no-sandbox',
    '--disable-gpu',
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

  const { counts } = await auditSite({ '/': html('<p class=k>') }, { selectors: ['.k'], connect });
  await closeIdleBrowsers();
  expect(counts).toEqual([1]);
  await expect.poll(async () => (await fetch(`http://${connect}/json/list`)).json(), { timeout: 30_000 }).toEqual([]);
});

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
