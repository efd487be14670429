import { expect, test, vi } from 'vitest';
import { judge } from '../support/judged.ts';
import { html } from '../support/site.ts';

const TIMEOUT_SECONDS = 5;

/** The first call holds the thread for longer than the page has. */
function slowOnce(analyse) {
  return vi.fn(analyse).mockImplementationOnce((...input) => {
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, TIMEOUT_SECONDS * 1000);
    return analyse(...input);
  });
}

vi.mock('../../lib/evidence/markup/analyze-markup.ts', async (original) => {
  const module: any = await original();
  return { ...module, analyzeMarkup: slowOnce(module.analyzeMarkup) };
});
vi.mock('../../lib/css/analyse.ts', async (original) => {
  const module: any = await original();
  return { ...module, analyseStylesheet: slowOnce(module.analyseStylesheet) };
});

test("parsing a page's markup and inline styles takes none of its --timeout", async () => {
  const page = html('<style>.here, .gone { top: 0 }</style><p class=here>');
  const { outcomes } = await judge({ '/': page }, { timeoutSeconds: TIMEOUT_SECONDS });
  expect(outcomes).toEqual({ '.here': 1, '.gone': 'unused' });
});
