import { CheckCssError, type ErrorCode, messageOf, systemCodeOf } from '../contracts/errors.ts';

const CAUSES: [RegExp, ErrorCode, string][] = [
  [/^(ENOTFOUND|EAI_)/, 'dns-failed', 'its host name was not found'],
  [/^(ECONNREFUSED|E(HOST|NET)UNREACH|EADDRNOTAVAIL)/, 'connection-refused', 'nothing accepted the connection'],
  [/^ETIMEDOUT/, 'timeout', 'the connection timed out'],
  [
    /CERT|^UNABLE_TO_/,
    'tls-failed',
    'its certificate is not trusted (name its authority in NODE_EXTRA_CA_CERTS, or accept it with --insecure)',
  ],
  [/^(EPROTO|ERR_SSL_|ERR_TLS_)/, 'tls-failed', 'the secure connection failed (does the server speak plain http?)'],
  [/^(Z_|ERR__ERROR)/, 'navigation-failed', 'its compressed body is damaged'],
  [/^HPE_HEADER_OVERFLOW/, 'too-large', 'its headers are larger than a browser accepts'],
  [/^HPE_/, 'navigation-failed', 'the answer is not valid HTTP'],
];

export function toFetchError(thrown: unknown, url: string): CheckCssError {
  return thrown instanceof CheckCssError ? thrown : fromSystemCode(systemCodeOf(thrown) ?? '', url, messageOf(thrown));
}

export function proxyError(url: URL, status: number, statusText: string): CheckCssError {
  const cure = status === 407 ? ' Put its user name and password in the proxy URL.' : '';
  return new CheckCssError('proxy-failed', `The proxy refused ${url.href} with ${status} ${statusText}.${cure}`);
}

function fromSystemCode(systemCode: string, url: string, detail: string): CheckCssError {
  const [, code = 'connection-lost', cause = `the connection was lost (${detail})`] =
    CAUSES.find(([pattern]) => pattern.test(systemCode)) ?? [];
  return new CheckCssError(code, `Could not fetch ${url}: ${cause}.`);
}
