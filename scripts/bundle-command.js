// The command as a few files instead of several hundred, which Node would need a third of a second to find and load.
import { chmodSync } from 'node:fs';
import { build } from 'esbuild';

export async function bundleCommand() {
  await build({
    entryPoints: ['lib/cli/bin.ts'],
    outdir: 'dist/command',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    minifyWhitespace: true,
    legalComments: 'linked',
    logLevel: 'warning',
    banner: {
      js: "import { createRequire as __createRequire } from 'node:module'; const require = __createRequire(import.meta.url);",
    },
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
