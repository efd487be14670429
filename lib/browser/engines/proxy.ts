// Spells the chosen proxies as each browser takes them.
import type { Session } from 'webdriver-bidi-protocol';
import { writeJson } from '../../codecs/index.ts';
import type { BasicAuth } from '../../contracts/request/access.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import { type Proxies, proxyFor } from '../../network/proxies.ts';
import { credentialsIn } from '../../urls/page-url.ts';

const DEFAULT_PORTS: Record<string, string> = { 'http:': '80', 'https:': '443', 'socks4:': '1080', 'socks5:': '1080' };

export const hasProxy = ({ http, https }: Proxies): boolean => (http ?? https) !== undefined;

export function hasProxyPassword({ http, https }: Proxies): boolean {
  return [http, https].some((proxy) => proxy !== undefined && credentialsIn(new URL(proxy)) !== undefined);
}

export function proxyCredentialsFor(proxies: Proxies, url: string): BasicAuth | undefined {
  const proxy = proxyFor(proxies, new URL(url));
  return proxy && credentialsIn(proxy);
}

function partsOf(proxy: string): { scheme: string; address: string } {
  const { protocol, hostname, port } = new URL(proxy);
  return { scheme: protocol.slice(0, -1), address: `${hostname}:${port || DEFAULT_PORTS[protocol]}` };
}

function urlOrDirect(proxy: string | undefined): string {
  const parts = proxy === undefined ? undefined : partsOf(proxy);
  return parts ? `${parts.scheme}://${parts.address}` : 'direct://';
}

/** Chrome, Firefox and WebKit all read `a.test`, `*.a.test:8080`, `[::1]:8080` and `10.0.0.0/8`. */
function bypassList({ direct }: Proxies): string[] {
  return direct.flatMap((host) => {
    if ('range' in host) return [host.range];
    const port = host.port === undefined ? '' : `:${host.port}`;
    if ('name' in host) return [host.name + port, `*.${host.name}${port}`];
    if (!host.address.includes(':')) return [host.address + port];
    return [port ? `[${host.address}]${port}` : `${host.address}/128`];
  });
}

export function chromeProxy(proxies: Proxies): { proxyServer: string; proxyBypassList: string } {
  const [http, https] = [proxies.http, proxies.https].map(urlOrDirect);
  return {
    proxyServer: http === https ? `${http}` : `http=${http};https=${https}`,
    // The first entry takes away Chrome's own exceptions, for loopback and link-local addresses.
    proxyBypassList: ['<-loopback>', ...bypassList(proxies)].join(';'),
  };
}

/** The proxy of a BiDi user context would be simpler, but its exceptions know neither ports nor ranges. */
export function firefoxProxyPreferences(proxies: Proxies): Record<string, unknown> {
  if (!hasProxy(proxies)) return { 'network.proxy.type': 0 };
  const [http, https] = [proxies.http, proxies.https].map((proxy) => {
    if (proxy === undefined) return writeJson('DIRECT');
    const { scheme, address } = partsOf(proxy);
    return writeJson(`${scheme === 'http' ? 'PROXY' : scheme.toUpperCase()} ${address}`);
  });
  const script = `function FindProxyForURL(url) { return /^(https|wss):/.test(url) ? ${https} : ${http}; }`;
  return {
    'network.proxy.type': 2,
    'network.proxy.autoconfig_url': `data:text/javascript,${encodeURIComponent(script)}`,
    'network.proxy.no_proxies_on': bypassList(proxies).join(),
    'network.proxy.allow_hijacking_localhost': true,
    'network.proxy.failover_direct': false,
    'network.proxy.socks5_remote_dns': true,
  };
}

export function webDriverProxy(proxies: Proxies): Session.ProxyConfiguration | undefined {
  if (!hasProxy(proxies)) return undefined;
  const [http, https] = [proxies.http, proxies.https].map((proxy) => (proxy === undefined ? proxy : partsOf(proxy)));
  const shared = { proxyType: 'manual' as const, noProxy: bypassList(proxies) };
  if (http?.scheme.startsWith('socks') && proxies.http === proxies.https) {
    return { ...shared, socksProxy: http.address, socksVersion: http.scheme === 'socks4' ? 4 : 5 };
  }
  if ([http, https].every((proxy) => proxy === undefined || proxy.scheme === 'http')) {
    return { ...shared, httpProxy: http?.address, sslProxy: https?.address };
  }
  throw new CheckCssError(
    'browser-unusable',
    'WebDriver takes http:// proxies, or one SOCKS proxy for everything. Name such a one with --proxy, or use Chrome or Firefox.',
  );
}

/**
 * WebKitGTK 2.50 reads WebDriver's `noProxy` from freed memory, and so loses exceptions or crashes. Where there are
 * any, it is given the variables that GLib reads.
 */
export function webKitGtkProxyEnv(proxies: Proxies): NodeJS.ProcessEnv | undefined {
  if (!webDriverProxy(proxies) || proxies.direct.length === 0) return undefined;
  const [http, https] = [proxies.http, proxies.https].map(urlOrDirect);
  return {
    http_proxy: http,
    // Without a variable of its own, https would take http's.
    https_proxy: https,
    no_proxy: bypassList(proxies).join(),
    // A desktop's own proxy settings would come first.
    XDG_CURRENT_DESKTOP: undefined,
    DESKTOP_SESSION: undefined,
    GNOME_DESKTOP_SESSION_ID: undefined,
    KDE_FULL_SESSION: undefined,
  };
}
