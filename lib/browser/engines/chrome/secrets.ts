// Adds the user's headers request by request, since headers set for a whole tab leak to other origins.
import type { CDPSession } from 'puppeteer-core';
import { secretHeadersFor } from '../../../network/credentials.ts';
import type { TabOptions } from '../../engine.ts';
import { hasProxyPassword, proxyCredentialsFor } from '../proxy.ts';

function urlPatternsOf(options: TabOptions): string[] {
  if (hasProxyPassword(options.proxies)) return ['*'];
  const origins = (options.origins ?? []).filter((origin) => Object.keys(secretHeadersFor(options, origin)).length > 0);
  return origins.map((origin) => `${origin}/*`);
}

export const sendsSecrets = (options: TabOptions): boolean => urlPatternsOf(options).length > 0;

/** `session` is that of a tab, or of a service worker, whose requests pass the tab by. */
export async function sendSecrets(session: CDPSession, options: TabOptions): Promise<void> {
  const patterns = urlPatternsOf(options).map((urlPattern) => ({ urlPattern }));
  if (patterns.length === 0) return;

  session.on('Fetch.requestPaused', ({ requestId, request }) => {
    const own = Object.entries(request.headers).map(([name, value]) => [name.toLowerCase(), value] as const);
    const merged = { ...Object.fromEntries(own), ...secretHeadersFor(options, request.url) };
    const headers = Object.entries(merged).map(([name, value]) => ({ name, value }));
    session.send('Fetch.continueRequest', { requestId, headers }).catch(() => {});
  });
  const challenged = new Set<string>();
  session.on('Fetch.authRequired', ({ requestId, request, authChallenge }) => {
    const proxyCredentials = proxyCredentialsFor(options.proxies, request.url);
    const answers = authChallenge.source === 'Proxy' && proxyCredentials && !challenged.has(requestId);
    challenged.add(requestId);
    const authChallengeResponse = answers
      ? { response: 'ProvideCredentials' as const, ...proxyCredentials }
      : { response: 'CancelAuth' as const };
    session.send('Fetch.continueWithAuth', { requestId, authChallengeResponse }).catch(() => {});
  });
  await session.send('Fetch.enable', { patterns, handleAuthRequests: true });
}
