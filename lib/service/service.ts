import { mkdir } from 'node:fs/promises';
import type { RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';
import { getRequestListener } from '@hono/node-server';
import { CheckCssError, messageOf } from '../contracts/errors.ts';
import { createApp } from '../http/app.ts';
import { type AllowedHost, spellDestination, withoutBrackets } from '../network/address-rules.ts';
import { startGuard } from '../network/guard.ts';
import { startBackgroundWork, type WorkOptions } from './background-work.ts';
import { claimDataFolder } from './control-socket.ts';
import { type Binding, listen } from './listen.ts';

export interface ServiceOptions extends Binding, WorkOptions {
  allowedHosts: AllowedHost[];
}

export interface Service {
  url: string;
  /** Unfinished audits go on at the next start. */
  close(): Promise<void>;
}

/** Serves the API on this machine. */
export async function startService(options: ServiceOptions): Promise<Service> {
  const { host, token, dataFolder, allowedHosts, log } = options;
  const cleanUps: (() => unknown)[] = [];
  async function close(): Promise<void> {
    for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
  }

  // The port is bound first, so that nothing has changed on disk if it is taken.
  let setListener: (listener: RequestListener) => void = () => {};
  const server = await listen(options, new Promise((resolve) => (setListener = resolve)));
  const stopServing = (): void => server.close().closeAllConnections();
  cleanUps.push(stopServing);
  try {
    await mkdir(dataFolder, { recursive: true, mode: 0o700 }).catch((thrown: unknown) => {
      const message = `Cannot keep audits in ${dataFolder} (${messageOf(thrown)}). Choose another --data.`;
      throw new CheckCssError('path-unusable', message);
    });
    const claim = await claimDataFolder(dataFolder);
    cleanUps.push(() => claim.close());
    const guard = await startGuard({ allowedHosts });
    cleanUps.push(() => guard.close());
    const backend = await startBackgroundWork(options, guard);
    cleanUps.push(() => backend.close(), stopServing);

    const app = createApp({
      backend,
      access: token === undefined ? { by: 'loopback' } : { by: 'token', token },
      logError: ({ message, cause }) => log((cause instanceof Error && cause.stack) || message),
    });
    const listener = getRequestListener(app.fetch, { overrideGlobalObjects: false });
    setListener((request, response) => void listener(request, response));
    const { port } = server.address() as AddressInfo;
    return { url: `http://${spellDestination({ host: withoutBrackets(host), port })}`, close };
  } catch (thrown) {
    await close();
    throw thrown;
  }
}
