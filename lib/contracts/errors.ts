/**
 * Every error code, with its kind. Codes are stable: they are stored in reports and matched by other programs.
 * `usage`: the caller must change something. `page`: one page failed. `passing`: one page failed, and the
 * failure is retryable. `internal`: a fault in check-css, or in the machine.
 */
export const ERROR_KINDS = {
  'invalid-request': 'usage',
  'invalid-selector': 'usage',
  'invalid-url': 'usage',
  'list-unreadable': 'usage',
  'sitemap-unreadable': 'usage',
  'config-unreadable': 'usage',
  'source-unreadable': 'usage',
  'compile-failed': 'usage',
  'no-pages': 'usage',
  'browser-missing': 'usage',
  'library-missing': 'usage',
  'browser-unusable': 'usage',
  'sandbox-unavailable': 'usage',
  'path-unusable': 'usage',
  'run-unreadable': 'usage',
  'run-too-new': 'usage',
  'recording-unreadable': 'usage',
  'recording-too-new': 'usage',
  'port-unusable': 'usage',
  'service-unreachable': 'usage',
  'token-refused': 'usage',
  'origin-refused': 'usage',
  'not-found': 'usage',
  'not-acceptable': 'usage',
  'not-json': 'usage',
  'body-too-large': 'usage',
  'key-reused': 'usage',
  'report-unavailable': 'usage',
  'secret-unusable': 'usage',
  'answer-too-large': 'usage',

  'invalid-json': 'usage',
  'invalid-smile': 'usage',
  'empty-input': 'usage',
  'trailing-data': 'usage',
  'nesting-too-deep': 'usage',
  'number-too-long': 'usage',
  'value-too-long': 'usage',
  'length-past-end': 'usage',
  'unwritable-value': 'usage',
  'circular-value': 'usage',

  'http-error': 'page',
  'dns-failed': 'page',
  'host-not-allowed': 'page',
  'tls-failed': 'page',
  'connection-refused': 'page',
  'too-many-redirects': 'page',
  'too-large': 'page',
  'proxy-failed': 'page',
  'navigation-failed': 'page',
  timeout: 'page',
  'page-unresponsive': 'page',
  'too-complex': 'page',
  'browser-failed': 'page',
  'wait-failed': 'page',
  'step-failed': 'page',
  'login-failed': 'page',
  'login-required': 'page',
  'bot-wall': 'page',
  'token-lost': 'page',
  cancelled: 'page',
  'out-of-time': 'page',
  'invocation-failed': 'page',

  'server-busy': 'passing',
  'queue-full': 'passing',
  'connection-lost': 'passing',
  'tab-crashed': 'passing',
  'browser-crashed': 'passing',

  'store-failed': 'internal',
  'output-failed': 'internal',
  'secrets-lost': 'internal',
  'workflow-failed': 'internal',
  internal: 'internal',
} as const;

/**
 * The stable code of an error.
 * @example const isWorthAnAlert = (code: ErrorCode) => code === 'dns-failed' || code === 'tls-failed';
 */
export type ErrorCode = keyof typeof ERROR_KINDS;
export type ErrorKind = (typeof ERROR_KINDS)[ErrorCode];

/**
 * An error with a stable code. Its message names the cause and the cure.
 * @example
 * await audit({ urls: ['https://example.com'], selectors: ['a['] }).catch((error) => {
 *   if (error instanceof CheckCssError) console.log(error.code); // invalid-selector
 * });
 */
export class CheckCssError extends Error {
  override name = 'CheckCssError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: ErrorOptions) {
    super(message, options);
    this.code = code;
  }

  get kind(): ErrorKind {
    return ERROR_KINDS[this.code];
  }

  /** Whether another try may succeed. */
  get isRetryable(): boolean {
    return this.kind === 'passing';
  }

  toJSON(): { code: ErrorCode; message: string } {
    return { code: this.code, message: this.message };
  }
}

/** Rebuilds an error from its JSON form. A code that only a later release knows becomes `internal`. */
export function errorFrom({ code, message }: { code: string; message: string }): CheckCssError {
  return new CheckCssError(Object.hasOwn(ERROR_KINDS, code) ? (code as ErrorCode) : 'internal', message);
}

export function messageOf(thrown: unknown): string {
  return thrown instanceof Error ? thrown.message : String(thrown);
}

/** Anything thrown that has no code of ours is an internal error. */
export function toCheckCssError(thrown: unknown): CheckCssError {
  return thrown instanceof CheckCssError ? thrown : new CheckCssError('internal', messageOf(thrown), { cause: thrown });
}

/** The `code` of a failed system call, such as `ENOENT`. */
export function systemCodeOf(thrown: unknown): string | undefined {
  return thrown instanceof Error && 'code' in thrown && typeof thrown.code === 'string' ? thrown.code : undefined;
}
