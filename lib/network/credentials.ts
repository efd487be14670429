// Decides which requests get the user's headers and passwords.
import type { Access, BasicAuth } from '../contracts/request/access.ts';

export function hasSecrets({ basicAuth, headers, cookies }: Access): boolean {
  return basicAuth !== undefined || Object.keys({ ...headers, ...cookies }).length > 0;
}

export function maySendSecrets({ origins = [] }: Partial<Access>, url: string | URL): boolean {
  return origins.includes(new URL(url).origin);
}

/** The user's headers and basic authentication for one URL, by lower-case name. None outside `origins`. */
export function secretHeadersFor(access: Partial<Access>, url: string | URL): Record<string, string> {
  if (!maySendSecrets(access, url)) return {};
  const headers = Object.entries(access.headers ?? {}).map(([name, value]) => [name.toLowerCase(), value] as const);
  return { ...(access.basicAuth && { authorization: basicHeader(access.basicAuth) }), ...Object.fromEntries(headers) };
}

export function basicHeader({ username, password }: BasicAuth): string {
  return `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
}
