// A project with check-css and Playwright in its node_modules, whose tests run on the Chromium that we ship.
import { cpSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { chromeExecutables } from '../../dist/lib/browser/engines/chrome/executables.js';

const ROOT = path.join(import.meta.dirname, '../..');

export const PLAYWRIGHT_CLI = path.join(ROOT, 'node_modules/@playwright/test/cli.js');

export async function launchOptions() {
  const { value } = await chromeExecutables(undefined).next();
  return { executablePath: value.path, env: { PATH: process.env.PATH, ...value.env } };
}

/** A copy, since Playwright would compile a linked package as if it were a test. */
export async function setUpPlaywright(folder, { use, ...config }) {
  for (const part of ['package.json', 'dist/playwright'])
    cpSync(path.join(ROOT, part), path.join(folder, 'node_modules/check-css', part), { recursive: true });
  mkdirSync(path.join(folder, 'node_modules/@playwright'));
  symlinkSync(path.dirname(PLAYWRIGHT_CLI), path.join(folder, 'node_modules/@playwright/test'), 'junction');
  const whole = { outputDir: 'test-results', ...config, use: { ...use, launchOptions: await launchOptions() } };
  writeFileSync(path.join(folder, 'playwright.config.cjs'), `module.exports = ${JSON.stringify(whole)};`);
}
