import type { Access, BasicAuth } from '../contracts/request/access.ts';
import { credentialsIn } from '../urls/page-url.ts';

/** @limit finding Named origins that share secrets: {MAX_SHARED_ORIGINS}, then each page's go only to its own. */
const MAX_SHARED_ORIGINS = 100;

export type AccessOverrides = Partial<Pick<Access, 'origins' | 'basicAuth' | 'headers' | 'cookies'>>;

/** Knows which origins the user named, and so where secrets may go. */
export interface SecretScope {
  /** Records the origin of a URL that the user wrote, and any `user:password@` in it. */
  name(url: URL): void;
  /** Records only the `user:password@` of a URL. Its origin gets no other secret for that. */
  notePassword(url: URL): void;
  /** The settings that override the request's for a visit to this URL. */
  accessFor(url: string): AccessOverrides;
}

export function createSecretScope({ origins: allowedOrigins }: Pick<Access, 'origins'>): SecretScope {
  const named = new Set<string>();
  const passwords = new Map<string, BasicAuth>();
  function notePassword(url: URL): void {
    const credentials = credentialsIn(url);
    if (credentials && !passwords.has(url.origin)) passwords.set(url.origin, credentials);
  }
  return {
    name(url) {
      named.add(url.origin);
      notePassword(url);
    },
    notePassword,
    accessFor(url) {
      const { origin } = new URL(url);
      const basicAuth = passwords.get(origin);
      // A password in a URL is for that origin and no other.
      if (basicAuth) {
        const isLeftOut = allowedOrigins ? !allowedOrigins.includes(origin) : !named.has(origin);
        return { origins: [origin], basicAuth, ...(isLeftOut && { headers: {}, cookies: {} }) };
      }
      if (allowedOrigins) return { origins: allowedOrigins };
      // Each page's event carries this list, so it must stay short.
      if (named.size > MAX_SHARED_ORIGINS) return { origins: named.has(origin) ? [origin] : [] };
      return { origins: [...named] };
    },
  };
}
