import { STATUS_CODES } from 'node:http';
import { CheckCssError, type ErrorCode } from '../../contracts/errors.ts';
import type { Resource } from '../traffic.ts';

const BUSY_STATUSES = [408, 429, 502, 503, 504];

/** Chrome's and Firefox's words for a failure. */
const FAILURES: [RegExp, ErrorCode, string][] = [
  [/PROXY|TUNNEL|SOCKS/, 'proxy-failed', 'The proxy did not pass the request on. Check its address and password'],
  [/NAME_NOT_RESOLVED|NAME_RESOLUTION|UNKNOWN_HOST/, 'dns-failed', 'The host name was not found. Check its spelling'],
  [
    /CERT|SEC_ERROR|PKIX|GENERATE_FAILURE\(NS_ERROR_MODULE_SECURITY|0x805a/,
    'tls-failed',
    'The certificate is not trusted. --insecure accepts it',
  ],
  [/SSL|TLS/, 'tls-failed', 'The secure connection failed. If the server speaks plain HTTP, write http://'],
  [
    /REFUSED|UNREACHABLE|DISCONNECTED|OFFLINE/,
    'connection-refused',
    'Nothing accepted the connection. Is the server running?',
  ],
  [/TOO_MANY_REDIRECTS|REDIRECT_LOOP/, 'too-many-redirects', 'The page redirects in a circle'],
  [/TIMED_OUT|NET_TIMEOUT/, 'timeout', 'The connection timed out'],
  [
    /RESET|CLOSED|EMPTY_RESPONSE|NETWORK_CHANGED|INCOMPLETE|MISMATCH|INTERRUPT|PARTIAL|CONNECTION_ABORTED|(HTTP2|QUIC)_/,
    'connection-lost',
    'The connection was lost',
  ],
  [/AUTH_CREDENTIALS/, 'http-error', 'The server answered 401 Unauthorized. Give credentials with --basic-auth'],
  [/UNSAFE_PORT|PORT_ACCESS/, 'navigation-failed', 'Browsers refuse this port. Serve the site on another'],
];

/** A page that answered with an HTTP error. */
export class HttpError extends CheckCssError {
  readonly retryAfterSeconds: number | undefined;

  constructor(status: number, retryAfter = '') {
    const cure = status === 401 || status === 403 ? ' Give credentials with --header, --cookie or login steps.' : '';
    const answer = `${status} ${STATUS_CODES[status] ?? ''}`.trim();
    super(BUSY_STATUSES.includes(status) ? 'server-busy' : 'http-error', `The server answered ${answer}.${cure}`);
    const seconds = /^\s*\d+\s*$/.test(retryAfter) ? Number(retryAfter) : (Date.parse(retryAfter) - Date.now()) / 1000;
    this.retryAfterSeconds = Number.isFinite(seconds) ? Math.max(0, seconds) : undefined;
  }
}

export function failureError(failure: string): CheckCssError {
  const [, code = 'navigation-failed', text = 'The request failed'] =
    FAILURES.find(([words]) => words.test(failure)) ?? [];
  const word = /(ERR|NS_ERROR|NS_BINDING)_\w+/.exec(failure)?.[0] ?? failure;
  return new CheckCssError(code, `${text} (${word}).`);
}

/** What went wrong with a request, if anything did. */
export function errorOf({ httpStatus = 0, headers, failure }: Resource): CheckCssError | undefined {
  if (httpStatus >= 400) return new HttpError(httpStatus, headers['retry-after']);
  return failure === undefined ? undefined : failureError(failure);
}

/** The page or the browser withdrew the request, which is no fault of the network. */
export function isAborted(failure = ''): boolean {
  return /ERR_ABORTED|BINDING_ABORTED/.test(failure);
}
