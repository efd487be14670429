// Decides which proxy a URL goes through. The browsers and our own requests all take their way from here.
import ipaddr from 'ipaddr.js';
import { CheckCssError } from '../contracts/errors.ts';
import { destinationOf, isLoopbackHost } from './address-rules.ts';

/** A name with all names below it, or a range of addresses. Without a port, it holds for every port. */
export type DirectHost = { name: string; port?: number } | { address: string; port?: number } | { range: string };

/** The proxy for each scheme, as a URL that may hold credentials, and the hosts that are reached without. */
export interface Proxies {
  http?: string;
  https?: string;
  direct: DirectHost[];
}

export interface ProxyChoice {
  /** The guard's proxy, which nothing may go around. */
  guardUrl?: string;
  /** The user's `--proxy`. */
  proxy?: string;
}

const LOOPBACK: DirectHost[] = [{ name: 'localhost' }, { range: '127.0.0.0/8' }, { address: '::1' }];
const SCHEME_SPELLINGS: Record<string, string> = { socks: 'socks5', socks5h: 'socks5', socks4a: 'socks4' };

/** As in curl, the lower-case spelling comes first. */
function firstSet(env: NodeJS.ProcessEnv, ...names: string[]): { name: string; value: string } | undefined {
  return names
    .flatMap((name) => [name, name.toUpperCase()])
    .map((name) => ({ name, value: env[name]?.trim() ?? '' }))
    .find(({ value }) => value !== '');
}

function proxyIn(env: NodeJS.ProcessEnv, variable: string): string | undefined {
  const found = firstSet(env, variable, 'all_proxy');
  if (!found) return undefined;
  const [, written = 'http', rest] = /^(?:(\w+):\/\/)?(.*)$/s.exec(found.value) ?? [];
  const scheme = SCHEME_SPELLINGS[written.toLowerCase()] ?? written;
  const url = URL.parse(`${scheme}://${rest}`);
  if (url?.hostname && /^(https?|socks[45]):$/.test(url.protocol)) return url.href;
  // The value may hold a password.
  throw new CheckCssError(
    'invalid-request',
    `The environment variable ${found.name} is no http, https, socks4 or socks5 URL. Write it like http://proxy.example.com:3128, or unset it.`,
  );
}

/** One entry of `no_proxy`. What is no host matches nothing, as in other programs that read the variable. */
function directHostsOf(entry: string): DirectHost[] {
  if (ipaddr.isValidCIDR(entry)) return [{ range: ipaddr.parseCIDR(entry).join('/') }];
  const authority = ipaddr.IPv6.isValid(entry)
    ? `[${entry}]`
    : entry.replace(/^\w+:\/\/|\/$/g, '').replace(/^\*?\./, '');
  const url = /^[^/*<>]+$/.test(authority) ? URL.parse(`http://${authority}`) : null;
  if (!url) return [];
  const { host, port } = destinationOf(url);
  return [{ ...(ipaddr.isValid(host) ? { address: host } : { name: host }), ...(/:\d+$/.test(authority) && { port }) }];
}

/** The guard comes first, then `--proxy`, then `http_proxy` and its kin. Each one shuts out those after it. */
export function chooseProxies({ guardUrl, proxy }: ProxyChoice, env = process.env): Proxies {
  if (guardUrl !== undefined) return { http: guardUrl, https: guardUrl, direct: [] };
  // A proxy on another machine cannot reach this one's loopback, where local files are served.
  if (proxy !== undefined) {
    return { http: proxy, https: proxy, direct: isLoopbackHost(new URL(proxy).hostname) ? [] : LOOPBACK };
  }
  const entries = firstSet(env, 'no_proxy')?.value.split(/[\s,;]+/) ?? [];
  if (entries.includes('*')) return { direct: [] };
  return {
    http: proxyIn(env, 'http_proxy'),
    https: proxyIn(env, 'https_proxy'),
    direct: [...LOOPBACK, ...entries.flatMap(directHostsOf)],
  };
}

function isInRange(host: string, range: string): boolean {
  if (!ipaddr.isValid(host)) return false;
  const [address, [first, bits]] = [ipaddr.parse(host), ipaddr.parseCIDR(range)];
  return address.kind() === first.kind() && address.match(first, bits);
}

export function proxyFor(proxies: Proxies, url: URL): URL | undefined {
  const proxy = /^(https|wss):/.test(url.protocol) ? proxies.https : proxies.http;
  if (proxy === undefined) return undefined;
  const { host, port } = destinationOf(url);
  const isDirect = proxies.direct.some((direct) => {
    if ('range' in direct) return isInRange(host, direct.range);
    const isHost = 'address' in direct ? host === direct.address : `.${host}`.endsWith(`.${direct.name}`);
    return isHost && (direct.port ?? port) === port;
  });
  return isDirect ? undefined : new URL(proxy);
}
