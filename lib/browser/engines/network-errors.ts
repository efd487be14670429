// Turns a browser's name for a network failure, such as `net::ERR_NAME_NOT_RESOLVED`, into a coded error.
import { CheckCssError, type ErrorCode } from '../../contracts/errors.ts';
import type { RequestFailure } from '../traffic.ts';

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

export function requestFailure(browserText: string): RequestFailure {
  const [, code = 'navigation-failed', text = 'The request failed'] =
    FAILURES.find(([words]) => words.test(browserText)) ?? [];
  const word = /(ERR|NS_ERROR|NS_BINDING)_\w+/.exec(browserText)?.[0] ?? browserText;
  return {
    error: new CheckCssError(code, `${text} (${word}).`),
    isAborted: /ERR_ABORTED|BINDING_ABORTED/.test(browserText),
  };
}
