import { type Browser, launch } from 'puppeteer-core';
import { chromeExecutables } from '../../lib/browser/engines/chrome/executables.ts';

/** The product's own Chrome under plain Puppeteer, which runs none of our code. */
export async function launchPuppeteer(): Promise<Browser> {
  let failure: unknown;
  for await (const { path, env } of chromeExecutables(undefined)) {
    try {
      const args = ['--no-sandbox', '--disable-gpu'];
      return await launch({ executablePath: path, headless: 'shell', args, env: { ...process.env, ...env } });
    } catch (thrown) {
      failure = thrown;
    }
  }
  throw failure;
}
