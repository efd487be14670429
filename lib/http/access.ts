import { createHash, timingSafeEqual } from 'node:crypto';
import type { HonoRequest, MiddlewareHandler } from 'hono';
import { CheckCssError } from '../contracts/errors.ts';
import { isLoopbackHost } from '../network/address-rules.ts';

/** Who may call: programs on this machine, holders of a token, or whoever the platform in front has let through. */
export type Access = { by: 'loopback' } | { by: 'token'; token: string } | { by: 'platform' };

/** Digests have one length, so the comparison tells nothing of the token's. */
function isSameSecret(given: string, expected: string): boolean {
  const hash = (text: string): Buffer => createHash('sha256').update(text).digest();
  return timingSafeEqual(hash(given), hash(expected));
}

/** A page of another site can make the user's browser send a request, but not hide where it comes from. */
function refuseOtherSites(request: HonoRequest): void {
  const origin = request.header('origin');
  if (origin === undefined || request.header('sec-fetch-site') === 'same-origin') return;
  if (URL.parse(origin)?.host === new URL(request.url).host) return;
  throw new CheckCssError('origin-refused', 'Pages of other origins may not call this service.');
}

/** A name that someone else points at 127.0.0.1 would make their page same-origin with us. */
function refuseOtherNames(request: HonoRequest): void {
  if (isLoopbackHost(new URL(request.url).hostname)) return;
  throw new CheckCssError(
    'origin-refused',
    'Without a token this service answers only to localhost and loopback addresses. Start it with CHECK_CSS_TOKEN set.',
  );
}

/** A browser cannot add a bearer token to a link or an image, so the token also serves as a Basic password. */
function demandToken(request: HonoRequest, token: string): void {
  const [, scheme = '', credentials = ''] = /^(bearer|basic) +(.+)$/i.exec(request.header('authorization') ?? '') ?? [];
  const isBasic = scheme.toLowerCase() === 'basic';
  const given = isBasic
    ? Buffer.from(credentials, 'base64')
        .toString()
        .replace(/^[^:]*:/, '')
    : credentials;
  if (!isSameSecret(given, token)) {
    throw new CheckCssError(
      'token-refused',
      'The token is missing or wrong. Send it as "Authorization: Bearer TOKEN"; --remote reads it from CHECK_CSS_TOKEN.',
    );
  }
  if (isBasic) refuseOtherSites(request);
}

export function checkAccess(access: Access): MiddlewareHandler {
  return async ({ req }, next) => {
    if (access.by === 'token' && req.path !== '/health') demandToken(req, access.token);
    if (access.by === 'loopback') {
      refuseOtherNames(req);
      refuseOtherSites(req);
    }
    await next();
  };
}
