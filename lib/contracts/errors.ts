/**
 * Every error code, with its kind. Codes are stable: they are stored in reports and matched by other programs.
 * `usage`: the caller must change something. `page`: one page failed. `passing`: one page failed, and the
 * failure is retryable. `internal`: a fault in check-css, or in the machine. The comments go into docs/reference.md.
 */
export const ERROR_KINDS = {
  /** Malformed input. */
  'invalid-request': 'usage',
  /** Malformed input. */
  'invalid-selector': 'usage',
  /** Malformed input. */
  'invalid-url': 'usage',
  /** Missing, damaged or past a limit. */
  'list-unreadable': 'usage',
  /** A sitemap gave no page. As a gap: only some. */
  'sitemap-unreadable': 'usage',
  /** Missing, damaged or past a limit. */
  'config-unreadable': 'usage',
  /** A source matches nothing or is past a limit. As a gap: a file was not read. */
  'source-unreadable': 'usage',
  /** Swapped Sass or Less does not compile. */
  'compile-failed': 'usage',
  /** No page was found or audited. */
  'no-pages': 'usage',
  /** The message says what to install. */
  'browser-missing': 'usage',
  /** The message says what to install. */
  'library-missing': 'usage',
  /** The browser did not start or answer. */
  'browser-unusable': 'usage',
  /** The system forbids Chrome's sandbox. */
  'sandbox-unavailable': 'usage',
  /** `--path` is unwritable, in use, or another run's. */
  'path-unusable': 'usage',
  /** Missing, damaged or past a limit. */
  'run-unreadable': 'usage',
  /** From a later release. */
  'run-too-new': 'usage',
  /** Missing, damaged or past a limit. */
  'recording-unreadable': 'usage',
  /** From a later release. */
  'recording-too-new': 'usage',
  /** Cannot listen there. */
  'port-unusable': 'usage',
  /** No service answers there. */
  'service-unreachable': 'usage',
  /** The token is missing or wrong. */
  'token-refused': 'usage',
  /** A cross-site call, or a foreign host name. */
  'origin-refused': 'usage',
  /** No such route, audit or file. */
  'not-found': 'usage',
  /** `Accept` names no report format. */
  'not-acceptable': 'usage',
  /** Wrong content type. */
  'not-json': 'usage',
  /** Past a limit. */
  'body-too-large': 'usage',
  /** The idempotency key belongs to another request. */
  'key-reused': 'usage',
  /** The audit has no report, or none yet. */
  'report-unavailable': 'usage',
  /** An AWS secret is missing or does not fit. */
  'secret-unusable': 'usage',
  /** Past a limit. */
  'answer-too-large': 'usage',

  /** Malformed input. */
  'invalid-json': 'usage',
  /** Malformed input. */
  'invalid-smile': 'usage',
  /** No value. */
  'empty-input': 'usage',
  /** More follows the expected value. */
  'trailing-data': 'usage',
  /** Past a limit. */
  'nesting-too-deep': 'usage',
  /** Past a limit. */
  'number-too-long': 'usage',
  /** Past a limit. */
  'value-too-long': 'usage',
  /** A SMILE value is cut short. */
  'length-past-end': 'usage',
  /** The format cannot hold it, as with NaN. */
  'unwritable-value': 'usage',
  /** A value contains itself. */
  'circular-value': 'usage',

  /** An HTTP error status. */
  'http-error': 'page',
  /** No connection was made. */
  'dns-failed': 'page',
  /** The service's guard refused the host. */
  'host-not-allowed': 'page',
  /** No connection was made. */
  'tls-failed': 'page',
  /** No connection was made. */
  'connection-refused': 'page',
  /** Past a limit. */
  'too-many-redirects': 'page',
  /** Past a limit. */
  'too-large': 'page',
  /** No connection was made. */
  'proxy-failed': 'page',
  /** The browser would not load it. */
  'navigation-failed': 'page',
  /** Not ready within `--timeout`. */
  timeout: 'page',
  /** A script blocks the page. */
  'page-unresponsive': 'page',
  /** Past a limit. */
  'too-complex': 'page',
  /** The browser refused a command. */
  'browser-failed': 'page',
  /** `--wait-for`, a step or the login did not succeed. */
  'wait-failed': 'page',
  /** `--wait-for`, a step or the login did not succeed. */
  'step-failed': 'page',
  /** `--wait-for`, a step or the login did not succeed. */
  'login-failed': 'page',
  /** The page asks for a login. */
  'login-required': 'page',
  /** A bot check answered instead. */
  'bot-wall': 'page',
  /** `prune` lacks the token in the page's URL. */
  'token-lost': 'page',
  /** The run was stopped first. */
  cancelled: 'page',
  /** An AWS function or run met its deadline. */
  'out-of-time': 'page',
  /** Lambda throttled, killed or lost every try. */
  'invocation-failed': 'page',

  /** The server answered 408, 429, 502, 503 or 504. */
  'server-busy': 'passing',
  /** The service has too many unfinished audits. */
  'queue-full': 'passing',
  /** It broke midway. */
  'connection-lost': 'passing',
  /** It broke midway. */
  'tab-crashed': 'passing',
  /** It broke midway. */
  'browser-crashed': 'passing',

  /** Could not write. */
  'store-failed': 'internal',
  /** Could not write. */
  'output-failed': 'internal',
  /** The service's encryption key changed across a restart. */
  'secrets-lost': 'internal',
  /** An AWS step broke. Its logs say where. */
  'workflow-failed': 'internal',
  /** A bug in check-css. */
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

export const isErrorCode = (code: string): code is ErrorCode => Object.hasOwn(ERROR_KINDS, code);

/** Rebuilds an error from its JSON form. A code that only a later release knows becomes `internal`. */
export function errorFrom({ code, message }: { code: string; message: string }): CheckCssError {
  return new CheckCssError(isErrorCode(code) ? code : 'internal', message);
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
