import { once } from 'node:events';
import http from 'node:http';
import { CheckCssError, messageOf, systemCodeOf } from '../contracts/errors.ts';
import { isLoopbackHost } from '../network/address-rules.ts';

const MIN_TOKEN_LENGTH = 16;

export interface Binding {
  host: string;
  port: number;
  token?: string;
}

function checkToken({ host, token }: Binding): void {
  const cure = `Set CHECK_CSS_TOKEN to at least ${MIN_TOKEN_LENGTH} random characters, without spaces.`;
  if (token === undefined && !isLoopbackHost(host)) {
    throw new CheckCssError('invalid-request', `Other machines can reach ${host}, so it needs a token. ${cure}`);
  }
  if (token !== undefined && (token.length < MIN_TOKEN_LENGTH || /[^!-~]/.test(token))) {
    throw new CheckCssError('invalid-request', `The token is too short, or not plain ASCII. ${cure}`);
  }
}

function whyNotBound({ host, port }: Binding, thrown: unknown): string {
  const code = systemCodeOf(thrown);
  if (code === 'EADDRINUSE') return `Port ${port} is in use. Choose another with -p, or stop what uses it.`;
  if (code === 'EACCES') return `You may not use port ${port}. Choose one above 1023 with -p.`;
  return `Cannot listen on ${host}, port ${port} (${code ?? messageOf(thrown)}). Check --host.`;
}

/** Binds the port. Requests wait until `ready` resolves with their listener. */
export async function listen(binding: Binding, ready: Promise<http.RequestListener>): Promise<http.Server> {
  checkToken(binding);
  // Longer than a load balancer's usual minute, so that we never close a connection that it is about to use.
  const server = http.createServer({ keepAliveTimeout: 65_000 }, (request, response) => {
    void ready.then((answer) => answer(request, response));
  });
  await once(server.listen(binding.port, binding.host.replace(/^\[|\]$/g, '')), 'listening').catch(
    (thrown: unknown) => {
      throw new CheckCssError('port-unusable', whyNotBound(binding, thrown));
    },
  );
  return server;
}
