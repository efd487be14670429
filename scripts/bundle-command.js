// The command as a few files instead of several hundred, which Node would need a third of a second to find and load.
import { chmodSync } from 'node:fs';
import { bundleForNode } from './node-bundle.js';

export async function bundleCommand() {
  await bundleForNode({
    entryPoints: ['lib/cli/bin.ts'],
    outdir: 'dist/command',
    legalComments: 'linked',
    logLevel: 'warning',
    plugins: [
      {
        // Most runs never load these, so they need not be shipped twice.
        name: 'leave-out',
        setup: ({ onResolve }) =>
          onResolve(
            { filter: /^(puppeteer-core|#signing|hono.*|@hono\/.*|\w+-proxy-agent|.*NodeWebSocketTransport\.js)$/ },
            () => ({ external: true }),
          ),
      },
    ],
  });
  chmodSync('dist/command/bin.js', 0o755);
}
