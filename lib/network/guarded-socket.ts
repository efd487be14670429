import dns from 'node:dns/promises';
import { once } from 'node:events';
import net from 'node:net';
import { CheckCssError, messageOf, systemCodeOf } from '../contracts/errors.ts';
import {
  type AllowedHost,
  type Destination,
  isLoopbackHost,
  LOOPBACK_ADDRESSES,
  permittedAddresses,
  spellDestination,
} from './address-rules.ts';

/** @limit service Connecting through the guard: {CONNECT_TIMEOUT_MS}, then `connection-lost`. */
const CONNECT_TIMEOUT_MS = 30_000;
/** Node's default of 250 ms gives up on servers that are merely far away. */
const NEXT_ADDRESS_AFTER_MS = 2500;

export interface GuardRules {
  allowedHosts: readonly AllowedHost[];
  /** Gives a name's addresses. The system's resolver by default. */
  resolve?: (name: string) => Promise<string[]>;
}

async function systemResolver(name: string): Promise<string[]> {
  return (await dns.lookup(name, { all: true, order: 'ipv4first' })).map(({ address }) => address);
}

async function addressesOf(host: string, resolve = systemResolver): Promise<string[]> {
  if (net.isIP(host)) return [host];
  if (isLoopbackHost(host)) return LOOPBACK_ADDRESSES;
  const addresses = await resolve(host).catch(() => []);
  if (addresses.length > 0) return addresses;
  throw new CheckCssError('dns-failed', `The name ${host} was not found. Check its spelling.`);
}

function connectionError(destination: Destination, thrown: unknown): CheckCssError {
  const hostAndPort = spellDestination(destination);
  const code = systemCodeOf(thrown);
  return code === 'ECONNREFUSED'
    ? new CheckCssError(
        'connection-refused',
        `${hostAndPort} refused the connection. Check that its server is running.`,
      )
    : new CheckCssError('connection-lost', `${hostAndPort} could not be reached (${code ?? messageOf(thrown)}).`);
}

/** Resolves the name once, and connects only to addresses that the rules permit. */
export async function openGuardedSocket(
  destination: Destination,
  { allowedHosts, resolve }: GuardRules,
  signal: AbortSignal,
): Promise<net.Socket> {
  const addresses = permittedAddresses(destination, await addressesOf(destination.host, resolve), allowedHosts);
  const checked = addresses.map((address) => ({ address, family: net.isIP(address) }));
  signal.throwIfAborted();
  const socket = net.connect({
    ...destination,
    lookup: (_name, _options, answer) => process.nextTick(answer, null, checked),
    autoSelectFamily: true,
    autoSelectFamilyAttemptTimeout: NEXT_ADDRESS_AFTER_MS,
    noDelay: true,
  });
  const timer = setTimeout(() => socket.destroy(new Error('no answer')), CONNECT_TIMEOUT_MS);
  try {
    await once(socket, 'connect', { signal });
    return socket;
  } catch (thrown) {
    socket.destroy();
    throw connectionError(destination, thrown);
  } finally {
    clearTimeout(timer);
  }
}
