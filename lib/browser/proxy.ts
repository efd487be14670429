import { type BasicAuth, credentialsIn } from '../contracts/access.ts';
import type { TabOptions } from './engine.ts';

export interface TabProxy {
  url: URL;
  credentials?: BasicAuth;
  /** Browsers go around a proxy for loopback, where local files are served, unless told not to. */
  takesLoopback: boolean;
}

export function proxyOf({ guardUrl, proxy }: Pick<TabOptions, 'guardUrl' | 'proxy'>): TabProxy | undefined {
  const written = guardUrl ?? proxy;
  if (written === undefined) return undefined;
  const url = new URL(written);
  return {
    url,
    credentials: credentialsIn(url),
    takesLoopback: /^(localhost|127(\.\d+){3}|\[::1\])$/.test(url.hostname),
  };
}
