import { isUtf8 } from 'node:buffer';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createReadStream } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import http from 'node:http';
import { pipeline } from 'node:stream/promises';
import { lookup as typeOf } from 'mrmime';
import { CheckCssError, messageOf } from '../../contracts/errors.ts';
import { type Lookup, type Names, fileOf } from './site-files.ts';

// Above the ports that browsers refuse, and below those that systems hand out by themselves.
const FIRST_PORT = 20_000;
const PORT_COUNT = 12_000;
const MAX_PORT_TRIES = 200;
const DECLARED_CHARSET = /^@charset |<meta[^>]+charset\s*=|^<\?xml[^>]+encoding/i;

export interface FileServer {
  origin: string;
  close(): Promise<void>;
}

/** Serves files on loopback. The port is derived from the root's path, so a page keeps its URL from run to run. */
export async function serveFiles(
  root: string,
  lookUp: (urlPath: string, wantsPage: boolean) => Lookup,
): Promise<FileServer> {
  const server = http.createServer((request, response) => {
    answer(request, response).catch(() => (response.headersSent ? response.destroy() : refuse(response, 500)));
  });
  const origin = `http://127.0.0.1:${await listen(server, root)}`;

  async function answer(request: http.IncomingMessage, response: http.ServerResponse): Promise<void> {
    // Refusing other host names prevents DNS rebinding.
    if (!/^(127\.0\.0\.1|localhost):\d+$/.test(request.headers.host ?? '')) return refuse(response, 403);
    if (request.method !== 'GET' && request.method !== 'HEAD') return refuse(response, 405);
    const url = URL.parse(request.url?.startsWith('/') ? origin + request.url : (request.url ?? ''));
    const found = url && lookUp(url.pathname, /text\/html/.test(request.headers.accept ?? ''));
    if (found?.kind === 'file') return sendFile(response, root, found.names);
    if (found?.kind !== 'redirect') return refuse(response, 404);
    response.writeHead(302, { location: found.urlPath + (url?.search ?? '') }).end();
  }

  async function close(): Promise<void> {
    const closed = new Promise((resolve) => server.close(resolve));
    server.closeAllConnections();
    await closed;
  }
  return { origin, close };
}

async function listen(server: http.Server, root: string): Promise<number> {
  const start = createHash('sha256').update(root).digest().readUInt32BE();
  for (let tries = 0; ; tries++) {
    const port = FIRST_PORT + ((start + tries) % PORT_COUNT);
    try {
      await once(server.listen(port, '127.0.0.1'), 'listening');
      return port;
    } catch (thrown) {
      if (tries === MAX_PORT_TRIES) throw new CheckCssError('internal', `Cannot serve ${root}: ${messageOf(thrown)}`);
    }
  }
}

async function sendFile(response: http.ServerResponse, root: string, names: Names): Promise<void> {
  const file = fileOf(root, names);
  const type = typeOf(names.at(-1) ?? '') ?? 'application/octet-stream';
  const { mtimeMs, size } = await stat(file);
  response.setHeader('etag', `"${mtimeMs}-${size}"`);
  if (!/^text\/|javascript|xhtml/.test(type)) {
    return pipeline(createReadStream(file), response.setHeader('content-type', type));
  }
  const bytes = await readFile(file);
  // A header would overrule what the file declares. Without either, browsers assume windows-1252.
  const isUndeclaredUtf8 = isUtf8(bytes) && !DECLARED_CHARSET.test(bytes.toString('latin1', 0, 1024));
  response.setHeader('content-type', isUndeclaredUtf8 ? `${type}; charset=utf-8` : type).end(bytes);
}

function refuse(response: http.ServerResponse, status: number): void {
  response.writeHead(status, { 'content-type': 'text/plain' }).end(http.STATUS_CODES[status]);
}
