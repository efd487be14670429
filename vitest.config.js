import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    setupFiles: ['test/support/own-cache.ts'],
    // Most files drive a real browser, which is slow to start on a small, busy machine.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // One more than a small machine has cores, since a test mostly waits for its pages to settle.
    maxWorkers: 3,
    // A shared machine can stall a browser past a settling limit. A second try is listed as such, and deserves a look.
    retry: process.env.CI ? 1 : 0,
  },
});
