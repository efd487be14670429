import { once } from 'node:events';
import { onTestFinished } from 'vitest';

/** Lets a server listen on loopback until the current test ends, and gives its port. */
export async function listen(server): Promise<number> {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close());
  return server.address().port;
}
