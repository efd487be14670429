// Playwright's test runner is optional: `record` also serves projects that have only `playwright-core`.
import { createRequire } from 'node:module';
import type * as Playwright from '@playwright/test';

function refuse(): never {
  throw new Error('Only `record` works without @playwright/test. Install it: npm install -D @playwright/test');
}

/** Every property of it is itself, and calling it says what is missing. */
const missing: unknown = new Proxy(refuse, { get: () => missing });

function resolved(name: string, from: string | undefined): string | undefined {
  try {
    return from && createRequire(from).resolve(name);
  } catch {
    return undefined;
  }
}

export function loadPlaywrightTest(): { isInstalled: boolean; exports: typeof Playwright } {
  const load = createRequire(import.meta.url);
  // The copy that is running comes first. Playwright refuses a second one, which `npm link` would bring.
  const file = resolved('playwright/test', load.main?.filename) ?? resolved('@playwright/test', import.meta.url);
  return { isInstalled: file !== undefined, exports: (file ? load(file) : missing) as typeof Playwright };
}
