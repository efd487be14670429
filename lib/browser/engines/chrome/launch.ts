import { spawn } from 'node:child_process';
import type { Socket } from 'node:net';
import path from 'node:path';
import { CheckCssError } from '../../../contracts/errors.ts';
import type { Engine } from '../../engine.ts';
import { explainLaunchFailure } from '../launch-errors.ts';
import { endsWithin, openedOrKilled, withDeadline } from '../../deadline.ts';
import { openTempFolder } from '../temp-folder.ts';
import { chromeExecutables, type Executable } from './executables.ts';
import { chromeFlags, type FlagOptions } from './flags.ts';
import { devToolsConnection } from '../puppeteer-internals.ts';
import { pipeTransport } from './pipe-transport.ts';
import { openChromeTab } from './tab.ts';

/** @limit pages Starting Chrome: {START_LIMIT_MS}. */
const START_LIMIT_MS = 60_000;
const MAX_OUTPUT_LENGTH = 4000;

type ChromeOptions = Omit<FlagOptions, 'profileFolder'> & { chromePath?: string };

async function start(executable: Executable, options: ChromeOptions): Promise<Engine> {
  const temp = openTempFolder();
  const child = spawn(executable.path, chromeFlags({ ...options, profileFolder: path.join(temp.folder, 'profile') }), {
    // In a group of its own, Ctrl-C does not reach it before we have written the report.
    detached: process.platform !== 'win32',
    stdio: ['ignore', 'ignore', 'pipe', 'pipe', 'pipe'],
    env: { HOME: temp.folder, ...temp.env, ...executable.env },
  });
  temp.adopt(child);
  const [stderr, toBrowser, fromBrowser] = child.stdio.slice(2) as [Socket, Socket, Socket];
  let printed = '';
  stderr.on('data', (chunk: Buffer) => (printed = (printed + chunk.toString()).slice(0, MAX_OUTPUT_LENGTH)));
  const closed = new Promise((resolve) => child.once('close', resolve));
  const gone = new Promise<void>((resolve) => {
    child.once('exit', () => resolve()).once('error', (error) => resolve(void (printed += error.message)));
  }).then(() => temp.clean());

  const connection = devToolsConnection(pipeTransport(toBrowser, fromBrowser));
  const keepProcessAlive = (keep: boolean): void => {
    for (const handle of [child, stderr, toBrowser, fromBrowser]) handle[keep ? 'ref' : 'unref']();
  };
  // Nothing in the profile is worth a tidy shutdown.
  const close = async (): Promise<void> => {
    keepProcessAlive(true);
    temp.clean();
    await gone;
  };
  try {
    await withDeadline(connection.send('Browser.getVersion'), START_LIMIT_MS);
  } catch (thrown) {
    await endsWithin(1000, [closed]);
    await close();
    throw explainLaunchFailure('Chrome', thrown, printed);
  }
  return {
    gone,
    openTab: (tabOptions) => openedOrKilled(openChromeTab(connection, tabOptions, true), close),
    keepProcessAlive,
    close,
  };
}

/** Starts the first Chrome that runs here. If none does, the first one's failure is the one to cure. */
export async function launchChrome(options: ChromeOptions): Promise<Engine> {
  const failures: CheckCssError[] = [];
  for await (const executable of chromeExecutables(options.chromePath)) {
    try {
      return await start(executable, options);
    } catch (thrown) {
      failures.push(explainLaunchFailure('Chrome', thrown));
    }
  }
  throw failures.find(({ code }) => code === 'sandbox-unavailable') ?? failures[0];
}
