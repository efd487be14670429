import ipaddr from 'ipaddr.js';
import { CheckCssError } from '../contracts/errors.ts';

/** A host as the URL parser spells it, without brackets or a closing dot, and a port. */
export interface Destination {
  host: string;
  port: number;
}

/** Without a port, every port of the host is allowed. */
export type AllowedHost = Pick<Destination, 'host'> & Partial<Destination>;

/** What `localhost` and the names below it stand for. Browsers never ask DNS about them, and not every system knows them. */
export const LOOPBACK_ADDRESSES = ['127.0.0.1', '::1'];

const GLOBAL_IPV6 = ipaddr.IPv6.parseCIDR('2000::/3');
const NAT64 = ipaddr.IPv6.parseCIDR('64:ff9b::/96');
/** Azure's host agent, which is the one cloud metadata service on a public address. */
const AZURE_HOST_AGENT = '168.63.129.16';
const RANGE_NAMES: Record<string, string> = {
  loopback: 'loopback',
  private: 'private',
  uniqueLocal: 'private',
  carrierGradeNat: 'private',
  linkLocal: 'link-local',
};

/** A URL has brackets around an IPv6 address, and a socket takes none. */
export const withoutBrackets = (hostname: string): string => hostname.replace(/^\[(.*)\]$/, '$1');

/** One spelling for each host: `0x7f.1`, `2130706433` and `::ffff:7f00:1` all become `127.0.0.1`. */
function canonicalHost(hostname: string): string {
  const bare = withoutBrackets(hostname).replace(/\.$/, '');
  return ipaddr.isValid(bare) ? ipaddr.process(bare).toString() : bare;
}

export function destinationOf(url: URL): Destination {
  const defaultPort = url.protocol === 'https:' || url.protocol === 'wss:' ? 443 : 80;
  return { host: canonicalHost(url.hostname), port: url.port === '' ? defaultPort : Number(url.port) };
}

export function spellDestination({ host, port }: Destination): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}

/** Reads `HOST` or `HOST:PORT`. An IPv6 address needs brackets only before a port. */
export function parseAllowedHost(text: string): AllowedHost {
  const authority = ipaddr.IPv6.isValid(text) ? `[${text}]` : text;
  const url = /^[^\s/\\?#@*,]*[^\s/\\?#@*,:]$/.test(authority) ? URL.parse(`http://${authority}`) : null;
  if (!url) {
    throw new CheckCssError(
      'invalid-request',
      `"${text}" is not a host to allow: write HOST or HOST:PORT, such as staging.internal or localhost:3000`,
    );
  }
  const { host, port } = destinationOf(url);
  return /:\d+$/.test(authority) ? { host, port } : { host };
}

/** The kind of a non-public address, such as `private` or `loopback`. Undefined for a public one. */
export function specialKindOf(address: string): string | undefined {
  if (!ipaddr.isValid(address)) return 'malformed';
  const parsed = ipaddr.process(address);
  if (parsed instanceof ipaddr.IPv6 && parsed.match(NAT64)) {
    return specialKindOf(parsed.toByteArray().slice(12).join('.'));
  }
  const range = parsed.range();
  if (range !== 'unicast') return RANGE_NAMES[range] ?? 'reserved';
  // ipaddr.js calls every range that it does not know unicast, even `::7f00:1`.
  const isPublic = parsed instanceof ipaddr.IPv6 ? parsed.match(GLOBAL_IPV6) : parsed.toString() !== AZURE_HOST_AGENT;
  return isPublic ? undefined : 'reserved';
}

/** Whether a host, as a URL or a command line spells it, can only mean this machine (RFC 6761). */
export function isLoopbackHost(hostname: string): boolean {
  const host = canonicalHost(hostname.toLowerCase());
  return /(^|\.)localhost$/.test(host) || (ipaddr.isValid(host) && ipaddr.process(host).range() === 'loopback');
}

/** The addresses of a destination that may be connected to. Throws if there is none. */
export function permittedAddresses(
  destination: Destination,
  addresses: readonly string[],
  allowedHosts: readonly AllowedHost[],
): string[] {
  const isAllowed = (host: string): boolean =>
    allowedHosts.some((allowed) => allowed.host === host && (allowed.port ?? destination.port) === destination.port);
  const permitted = addresses.filter(
    (address) => isAllowed(destination.host) || isAllowed(canonicalHost(address)) || !specialKindOf(address),
  );
  if (permitted.length > 0) return permitted;
  const hostAndPort = spellDestination(destination);
  throw new CheckCssError(
    'host-not-allowed',
    `${hostAndPort} is a ${specialKindOf(addresses[0] ?? '')} address, which the service does not connect to. ` +
      `To allow it, start the service with --allow-host ${hostAndPort}, or on AWS add it to allowedHosts.`,
  );
}
