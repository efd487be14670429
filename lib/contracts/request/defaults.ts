// Free of imports, so that help can be printed without loading the schemas.

export const BROWSERS = ['chrome', 'firefox', 'webkit'] as const;

/** The formats that can hold any value, not only a report. */
export const DATA_FORMATS = ['json', 'jsonl', 'smile'] as const;

export const NON_FINITE_FORMS = ['error', 'null', 'string', 'literal'] as const;

/** The formats that list alerts at places in the code. With a baseline they hold only what is new. */
export const ALERT_FORMATS = ['sarif', 'github'] as const;

export const FORMATS = ['text', ...DATA_FORMATS, 'csv', 'markdown', ...ALERT_FORMATS] as const;

export const DIFF_FORMATS = ['text', 'json', 'markdown'] as const;

/** What `prune --drop` can remove besides unused rules. */
export const DROPPABLE = ['definitions', 'guesses'] as const;

/** The most pages audited at once, on AWS and on one machine. */
export const MAX_CONCURRENCY = 2000;
/** @limit pages Concurrency on one machine: higher values become {MAX_LOCAL_CONCURRENCY}. */
export const MAX_LOCAL_CONCURRENCY = 64;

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

/** The settings whose values never go into a report, a stored run, a log or an error. */
export const SECRET_KEYS = [
  'headers',
  'cookies',
  'basicAuth',
  'proxy',
  'login',
  'storageState',
  'webdriver',
  'connect',
] as const;

/** The keys that a step can press by name. */
export const KEY_NAMES = [
  'Backspace',
  'Tab',
  'Enter',
  'Escape',
  'Space',
  'PageUp',
  'PageDown',
  'End',
  'Home',
  'ArrowLeft',
  'ArrowUp',
  'ArrowRight',
  'ArrowDown',
  'Delete',
] as const;

export const SERVICE_DEFAULTS = {
  host: '127.0.0.1',
  port: 8080,
  data: 'check-css-data',
  concurrency: DEFAULTS.concurrency,
  queueSize: 100,
  keepDays: 30,
} as const;
