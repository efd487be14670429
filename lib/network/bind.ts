import { once } from 'node:events';
import type { AddressInfo, Server } from 'node:net';
import { CheckCssError, messageOf, systemCodeOf } from '../contracts/errors.ts';
import { withoutBrackets } from './address-rules.ts';

interface Address {
  host: string;
  port: number;
  /** The option by which the user has chosen the host, if there is one. */
  hostOption?: string;
}

function whyNotBound({ host, port, hostOption }: Address, thrown: unknown): string {
  const code = systemCodeOf(thrown);
  if (code === 'EADDRINUSE') return `Port ${port} is in use. Choose another with -p, or stop what uses it.`;
  if (code === 'EACCES') return `You may not use port ${port}. Choose one above 1023 with -p.`;
  const cure = hostOption ? `Check ${hostOption}.` : 'Choose another port with -p, or allow programs to listen there.';
  return `Cannot listen on ${host}, port ${port} (${code ?? messageOf(thrown)}). ${cure}`;
}

/** Makes a server listen, and resolves with its port. Port 0 takes any that is free. */
export async function bind(server: Server, address: Address): Promise<number> {
  await once(server.listen(address.port, withoutBrackets(address.host)), 'listening').catch((thrown: unknown) => {
    throw new CheckCssError('port-unusable', whyNotBound(address, thrown));
  });
  return (server.address() as AddressInfo).port;
}
