import http from 'node:http';
import { CheckCssError } from '../contracts/errors.ts';
import { isLoopbackHost } from '../network/address-rules.ts';
import { bind } from '../network/bind.ts';

/** @limit service Token: at least {MIN_TOKEN_LENGTH} characters. */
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

/** Binds the port. Requests wait until `ready` resolves with their listener. */
export async function listen(binding: Binding, ready: Promise<http.RequestListener>): Promise<http.Server> {
  checkToken(binding);
  // Longer than a load balancer's usual minute, so that we never close a connection that it is about to use.
  const server = http.createServer({ keepAliveTimeout: 65_000 }, (request, response) => {
    void ready.then((answer) => answer(request, response));
  });
  await bind(server, { ...binding, hostOption: '--host' });
  return server;
}
