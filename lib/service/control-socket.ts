// `stop` reaches `start` over a local socket. File permissions keep other users out. Unlike a stale process id, a
// socket file that a killed server left behind cannot lead to an unrelated process.
import { once } from 'node:events';
import { realpath, rm } from 'node:fs/promises';
import net from 'node:net';
import os from 'node:os';
import { CheckCssError, systemCodeOf } from '../contracts/errors.ts';
import { digest } from '../text/digest.ts';
import { ensurePrivateFolder } from './private-folder.ts';

async function addressFor(name: string): Promise<string> {
  if (!process.getuid) return `\\\\.\\pipe\\check-css-${os.userInfo().username}-${name}`;
  // Not TMPDIR or the home folder: the first differs between shells, and either can be too long for a socket's name.
  const folder = `/tmp/check-css-service-${process.getuid()}`;
  await ensurePrivateFolder(folder);
  return `${folder}/${name}.sock`;
}

async function connect(address: string): Promise<net.Socket | undefined> {
  const socket = net.connect(address);
  try {
    await once(socket, 'connect');
    return socket;
  } catch (thrown) {
    if (systemCodeOf(thrown) === 'ENOENT' || systemCodeOf(thrown) === 'ECONNREFUSED') return undefined;
    throw thrown;
  }
}

/** Takes a named lock, which lasts until it is closed or the process ends. Undefined if another process holds it. */
async function claim(name: string): Promise<net.Server | undefined> {
  const address = await addressFor(name);
  const holder = await connect(address);
  if (holder) return void holder.destroy();
  if (process.getuid) await rm(address, { force: true });
  const server = net.createServer((socket) =>
    socket
      .on('error', () => {})
      .resume()
      .unref(),
  );
  await once(server.listen(address), 'listening');
  return server;
}

/** Locks the data folder, since two servers would both resume its unfinished audits. */
export async function claimDataFolder(folder: string): Promise<{ close(): void }> {
  const server = await claim(digest(await realpath(folder)));
  if (server) return server;
  throw new CheckCssError(
    'path-unusable',
    `Another check-css service uses ${folder}. Stop it, or choose another --data.`,
  );
}

/**
 * Calls `onStop` on a stop request. The connection closes when this process ends, which tells `stop` that it is gone.
 */
export async function listenForStop(port: number, onStop: () => void): Promise<{ close(): void }> {
  const server = await claim(String(port));
  if (server) return server.on('connection', (client) => client.once('data', onStop));
  throw new CheckCssError('port-unusable', `Port ${port} is in use by check-css. Stop it, or choose another with -p.`);
}

/** Resolves once the server's process is gone, or with false if none of this user's runs on the port. */
export async function askToStop(port: number): Promise<boolean> {
  const socket = await connect(await addressFor(String(port)));
  if (!socket) return false;
  await new Promise((resolve) =>
    socket
      .on('error', () => {})
      .on('close', resolve)
      .resume()
      .write('stop'),
  );
  return true;
}
