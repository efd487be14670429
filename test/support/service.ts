import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import net from 'node:net';
import path from 'node:path';
import { expect, onTestFinished, vi } from 'vitest';
import { createClient } from '../../lib/http/client.ts';
import { parseAllowedHost } from '../../lib/network/address-rules.ts';
import { type ServiceOptions, startService } from '../../lib/service/service.ts';
import { startCommand } from './command.ts';
import { scratchFolder } from './scratch.ts';
import { html } from './site.ts';

export const until = <Result>(check: () => Result) => vi.waitUntil(check, { timeout: 90_000, interval: 50 });

/** A service in this process that may reach these origins, until the current test ends. */
export async function serveApi(origins: string[], options: Partial<ServiceOptions> = {}) {
  const dataFolder = options.dataFolder ?? scratchFolder();
  const log: string[] = [];
  const service = await startService({
    host: '127.0.0.1',
    port: 0,
    dataFolder,
    allowedHosts: origins.map((origin) => parseAllowedHost(new URL(origin).host)),
    concurrency: 2,
    queueSize: 100,
    keepDays: 30,
    machine: {},
    schedules: new Map(),
    log: (line) => log.push(line),
    ...options,
  });
  onTestFinished(() => service.close());
  const post = (body: unknown, headers = {}) =>
    fetch(`${service.url}/audits`, {
      method: 'POST',
      headers: { 'content-type': 'application/json', ...headers },
      body: typeof body === 'string' ? body : JSON.stringify(body),
    });
  return { ...service, dataFolder, log, post, client: createClient({ url: service.url, token: options.token }) };
}

export async function freePort(): Promise<string> {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address() as net.AddressInfo;
  await once(server.close(), 'close');
  return String(port);
}

/** Runs `check-css start`, and resolves once it serves. */
export async function startServer(args: string[], options: Parameters<typeof startCommand>[1]) {
  const server = startCommand(['start', ...args], options);
  const [words] = await once(server.child.stderr, 'data');
  expect(String(words)).toContain('is serving at');
  return server;
}

/** A route that answers only once it is opened, so that a test decides how far an audit gets. */
export function gate(body = '<p class=k>') {
  const held: ServerResponse[] = [];
  let isOpen = false;
  return {
    route: (_: unknown, response: ServerResponse) => (isOpen ? html(body) : void held.push(response)),
    reached: (count = 1) => until(() => held.length >= count),
    open() {
      isOpen = true;
      for (const response of held) response.writeHead(200, { 'content-type': 'text/html' }).end(html(body));
    },
  };
}

/** The names and contents of all files below a folder, as one text. */
export function everythingIn(folder: string): string {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => name + readFileSync(path.join(parentPath, name), 'latin1'))
    .join('\n');
}
