import type { Session } from 'webdriver-bidi-protocol';
import type { BasicAuth } from '../../contracts/access.ts';
import { credentialsIn } from '../../urls/page-url.ts';
import { isLoopbackHost } from '../../network/address-rules.ts';
import type { TabOptions } from '../engine.ts';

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
    takesLoopback: isLoopbackHost(url.hostname),
  };
}

/** The proxy as WebDriver and WebDriver BiDi take it. */
export function proxyCapabilityOf(options: TabOptions): Session.ProxyConfiguration | undefined {
  const proxy = proxyOf(options);
  if (!proxy) return undefined;
  const { host, protocol } = proxy.url;
  const noProxy = proxy.takesLoopback ? [] : ['localhost', '127.0.0.1'];
  if (!protocol.startsWith('socks')) return { proxyType: 'manual', httpProxy: host, sslProxy: host, noProxy };
  return { proxyType: 'manual', socksProxy: host, socksVersion: protocol === 'socks4:' ? 4 : 5, noProxy };
}
