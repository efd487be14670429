// Starts WebKit's driver: Safari's on macOS, and on Linux WebKitGTK's, with a display of its own.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync } from 'node:fs';
import net from 'node:net';
import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { CheckCssError } from '../../../contracts/errors.ts';
import type { PageSettings } from '../../../contracts/request/page-settings.ts';
import type { Proxies } from '../../../network/proxies.ts';
import { findInstalled } from '../installed-browsers.ts';
import { explainLaunchFailure } from '../launch-errors.ts';
import { webDriverProxy, webKitGtkProxyEnv } from '../proxy.ts';
import { withDeadline } from '../../deadline.ts';
import { openTempFolder, type TempFolder } from '../temp-folder.ts';
import { webDriverAt } from './client.ts';
import { type Driver, ignoredByDefault } from './engine.ts';

/** @limit pages Starting WebKit's driver: {START_LIMIT_MS}. */
const START_LIMIT_MS = 30_000;
const POLL_MS = 50;

interface WebKitSettings extends Pick<PageSettings, 'colorScheme'> {
  proxies: Proxies;
}

function required(command: string): string {
  const found = findInstalled({ commands: [command] });
  if (found) return found;
  const cure =
    process.platform === 'linux'
      ? 'Install it: `apt-get install webkit2gtk-driver xvfb` on Debian and Ubuntu.'
      : 'It runs on macOS and Linux. Elsewhere, name a remote driver with --webdriver.';
  throw new CheckCssError('browser-missing', `WebKit needs ${command}, which was not found. ${cure}`);
}

async function freePort(): Promise<number> {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), 'close');
  return port;
}

async function startDisplay(temp: TempFolder): Promise<string> {
  // Without a lock file or a socket file there is nothing to leave behind.
  const args = ['-displayfd', '3', '-screen', '0', '4096x4096x24', '-nolisten', 'tcp', '-nolisten', 'unix', '-noreset'];
  const xvfb = spawn(required('Xvfb'), args, {
    detached: true,
    env: temp.env,
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
  });
  temp.adopt(xvfb);
  const [number] = (await withDeadline(once(xvfb.stdio[3] as Readable, 'data'), START_LIMIT_MS)) as [Buffer];
  return `:${number.toString().trim()}`;
}

/** Only with the browser's path does the driver take arguments for it. */
function findMiniBrowser(): string | undefined {
  const roots = ['/usr/lib/x86_64-linux-gnu', '/usr/lib/aarch64-linux-gnu', '/usr/libexec', '/usr/lib'].filter(
    existsSync,
  );
  const folders = roots.flatMap((root) =>
    readdirSync(root)
      .filter((name) => /^webkit2?gtk/.test(name))
      .map((name) => `${root}/${name}`),
  );
  return folders.map((folder) => `${folder}/MiniBrowser`).find(existsSync);
}

async function untilReady(url: string, child: ChildProcess): Promise<void> {
  const signal = AbortSignal.timeout(START_LIMIT_MS);
  const isReady = (): Promise<boolean> =>
    webDriverAt(
      url,
      signal,
    )('/status').then(
      () => true,
      () => false,
    );
  while (!(await isReady())) {
    if (child.exitCode !== null) throw new Error(`Its driver ended with status ${child.exitCode}.`);
    await sleep(POLL_MS, undefined, { signal });
  }
}

export async function startWebKitDriver({ colorScheme, proxies }: WebKitSettings): Promise<Driver> {
  const isSafari = process.platform === 'darwin';
  const executable = required(isSafari ? 'safaridriver' : 'WebKitWebDriver');
  const proxyEnv = isSafari ? undefined : webKitGtkProxyEnv(proxies);
  const temp = openTempFolder();
  try {
    const { folder } = temp;
    const linuxEnv = !isSafari && {
      DISPLAY: await startDisplay(temp),
      GDK_BACKEND: 'x11',
      GDK_SCALE: '1',
      GTK_THEME: colorScheme === 'dark' ? 'Adwaita:dark' : 'Adwaita',
      NO_AT_BRIDGE: '1',
      // Software GL takes seconds to start for each page.
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
      WEBKIT_DISABLE_DMABUF_RENDERER: '1',
      XDG_CACHE_HOME: folder,
      XDG_DATA_HOME: folder,
      XDG_CONFIG_HOME: folder,
      ...proxyEnv,
    };
    const port = await freePort();
    const args = isSafari ? ['-p', `${port}`] : [`--port=${port}`];
    const child = spawn(executable, args, { detached: true, env: { ...temp.env, ...linuxEnv }, stdio: 'ignore' });
    temp.adopt(child);
    const gone = once(child, 'exit').then(temp.clean, temp.clean);
    const url = `http://127.0.0.1:${port}`;
    await untilReady(url, child);
    const binary = isSafari ? undefined : findMiniBrowser();
    return {
      url,
      gone,
      browser: 'webkit',
      candidates({ userAgent }) {
        const browserArgs = [
          '--automation',
          '--javascript-can-open-windows-automatically=false',
          ...(userAgent ? [`--user-agent=${userAgent}`] : []),
        ];
        const proxy = proxyEnv ? undefined : webDriverProxy(proxies);
        return [{ proxy, ...(binary && { 'webkitgtk:browserOptions': { binary, args: browserArgs } }) }];
      },
      ignored: binary ? () => [] : ignoredByDefault,
      async stop() {
        temp.clean();
        await gone;
      },
    };
  } catch (thrown) {
    temp.clean();
    throw explainLaunchFailure('WebKit', thrown);
  }
}
