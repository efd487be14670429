import path from 'node:path';
import type { BrowserContext } from '@playwright/test';
import { recordContext } from './context-recorder.ts';
import { folderSink, isSwitchedOff } from './folder-sink.ts';
import { warnOnce } from './warn-once.ts';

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
  return { flush };
}
