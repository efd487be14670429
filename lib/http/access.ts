import { createHash, timingSafeEqual } from 'node:crypto';
import type { HonoRequest, MiddlewareHandler } from 'hono';
import { CheckCssError } from '../contracts/errors.ts';
import { isLoopbackHost } from '../network/address-rules.ts';

/** Who may call: programs on this machine, holders of a token, or whoever the platform in front has let through. */
export type Access = { by: 'loopback' } | { by: 'token'; token: string } | { by: 'platform' };

/** Compares digests, which have equal length, so that timing reveals nothing about the token. */
function isSameSecret(candidate: string, expected: string): boolean {
  const hash = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(hash(candidate), hash(expected));
}

/** Prevents cross-site request forgery: another site can make a browser send a request, but cannot fake its origin. */
function refuseOtherSites(request: HonoRequest): void {
  const origin = request.header('origin');
  if (origin === undefined || request.header('sec-fetch-site') === 'same-origin') return;
  if (URL.parse(origin)?.host === new URL(request.url).host) return;
  throw new CheckCssError('origin-refused', 'Pages of other origins may not call this service.');
}

/** Prevents DNS rebinding: a host name that an attacker points at 127.0.0.1 would be same-origin with the service. */
function refuseOtherNames(request: HonoRequest): void {
  if (isLoopbackHost(new URL(request.url).hostname)) return;
  throw new CheckCssError(
    'origin-refused',
    'Without a token this service answers only to localhost and loopback addresses. Start it with CHECK_CSS_TOKEN set.',
  );
}

/** A browser cannot add a bearer token to a link or an image, so the token also serves as a Basic password. */
function requireToken(request: HonoRequest, token: string): void {
  const [, scheme = '', credentials = ''] = /^(bearer|basic) +(.+)$/i.exec(request.header('authorization') ?? '') ?? [];
  const isBasic = scheme.toLowerCase() === 'basic';
  const candidate = isBasic
    ? Buffer.from(credentials, 'base64')
        .toString()
        .replace(/^[^:]*:/, '')
    : credentials;
  if (!isSameSecret(candidate, token)) {
    throw new CheckCssError(
      'token-refused',
      'The token is missing or wrong. Send it as "Authorization: Bearer TOKEN"; --remote reads it from CHECK_CSS_TOKEN.',
    );
  }
  if (isBasic) refuseOtherSites(request);
}

export function checkAccess(access: Access): MiddlewareHandler {
  return async ({ req }, next) => {
    if (access.by === 'token' && req.path !== '/health') requireToken(req, access.token);
    if (access.by === 'loopback') {
      refuseOtherNames(req);
      refuseOtherSites(req);
    }
    await next();
  };
}
