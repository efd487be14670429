// Free of imports, so that help can be printed without loading the schemas.

export const BROWSERS = ['chrome', 'firefox', 'webkit'] as const;

export const DEFAULTS = {
  browser: 'chrome',
  viewport: { width: 1280, height: 800 },
  timeoutSeconds: 60,
  concurrency: 4,
  retries: 2,
  maxDepth: 25,
  localShare: 0.05,
  criticalShare: 0.5,
} as const;
