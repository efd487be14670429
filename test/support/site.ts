import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { onTestFinished } from 'vitest';

export type Answer =
  | string
  | { status?: number; headers?: Record<string, string | string[]>; body?: string | Buffer; delayMs?: number };
/** A function that returns nothing has answered by itself, or leaves the request hanging. */
export type Route = Answer | ((request: http.IncomingMessage, response: http.ServerResponse) => Answer | void);

const TYPES = { '.css': 'text/css', '.js': 'text/javascript', '.txt': 'text/plain', '.json': 'application/json' };

export const html = (body: string) => `<!doctype html><title>t</title><body>${body}`;

export type SeenRequest = { url: string; headers: http.IncomingHttpHeaders };

export function siteListener(routes: Record<string, Route>, requests: SeenRequest[]): http.RequestListener {
  return (request, response) => {
    const { pathname } = new URL(request.url!, 'http://site');
    requests.push({ url: request.url!, headers: request.headers });
    const route = routes[pathname] ?? { status: 404, body: 'Not found' };
    const answer = typeof route === 'function' ? route(request, response) : route;
    if (answer === undefined) return;
    const {
      status = 200,
      headers = {},
      body = '',
      delayMs = 0,
    } = typeof answer === 'string' ? { body: answer } : answer;
    const type = TYPES[path.extname(pathname)] ?? 'text/html; charset=utf-8';
    setTimeout(() => response.writeHead(status, { 'content-type': type, ...headers }).end(body), delayMs);
  };
}

/** Serves routes on loopback until the current test ends, and notes every request. */
export async function serve(routes: Record<string, Route>) {
  const requests: SeenRequest[] = [];
  const server = http.createServer(siteListener(routes, requests));
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { origin: `http://127.0.0.1:${(server.address() as AddressInfo).port}`, requests, server };
}
