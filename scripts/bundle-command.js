// The command as a few files instead of several hundred, which Node would need a third of a second to find and load.
import { chmodSync } from 'node:fs';
import { bundleForNode } from './node-bundle.js';

/** Importing `node:http` reads each of its exports, and reading `WebSocket` loads the whole of Node's `fetch`. */
const lazyHttp = {
  name: 'lazy-http',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:http$/ }, ({ path }) => ({ path, namespace: 'builtin' }));
    onLoad({ filter: /./, namespace: 'builtin' }, () => ({ contents: "module.exports = require('http')" }));
  },
};

export async function bundleCommand() {
  await bundleForNode({
    entryPoints: ['lib/cli/bin.ts'],
    outdir: 'dist/command',
    legalComments: 'linked',
    logLevel: 'warning',
    plugins: [
      lazyHttp,
      {
        // Most runs never load these, so they need not be shipped twice.
        name: 'leave-out',
        setup: ({ onResolve }) =>
          onResolve(
            {
              filter:
                /^(puppeteer-core|jschardet|#signing|hono.*|@hono\/.*|\w+-proxy-agent|.*NodeWebSocketTransport\.js)$/,
            },
            () => ({ external: true }),
          ),
      },
    ],
  });
  chmodSync('dist/command/bin.js', 0o755);
}
