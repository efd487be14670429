import path from 'node:path';
import type { Browser, BrowserContext } from '@playwright/test';
import { recordContext } from './context-recorder.ts';
import { allWritten, folderSink, isSwitchedOff } from './folder-sink.ts';
import { after } from './intercept.ts';
import { warnOnce } from './warn-once.ts';

const waiting = new WeakSet<BrowserContext | Browser>();

/** The program may end, or read the folder, as soon as it has closed either. */
function waitForDiskOnClose(target: BrowserContext | Browser | null): void {
  if (!target || waiting.has(target)) return;
  waiting.add(target);
  after(target, 'close', () => allWritten(warnOnce));
}

export async function recordInto(
  context: BrowserContext,
  options: { out: string; test?: string | (() => string | undefined); site?: string },
): Promise<{ flush(): Promise<void> }> {
  if (typeof context?.pages !== 'function' || typeof options?.out !== 'string' || options.out === '')
    throw new TypeError("record takes a browser context and a folder: record(page.context(), { out: 'recording' }).");
  if (isSwitchedOff()) return { flush: async () => {} };
  const { out, test, site } = options;
  const testName = typeof test === 'function' ? test : () => test;
  const { flush } = await recordContext(
    context,
    folderSink({ folder: path.resolve(out), site, testName, warn: warnOnce }),
  );
  for (const target of [context, context.browser()]) waitForDiskOnClose(target);
  return { flush: () => flush().then(() => allWritten(warnOnce)) };
}
