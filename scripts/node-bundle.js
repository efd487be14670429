// What the bundles for Node have in common: the command, the Lambda functions and the Playwright fixture.
import { readFile } from 'node:fs/promises';
import { build } from 'esbuild';

const forBundling = {
  name: 'for-bundling',
  setup: ({ onLoad }) =>
    onLoad({ filter: /\.ts$/ }, async ({ path }) => ({
      loader: 'ts',
      contents: (await readFile(path, 'utf8'))
        // Through its `z` export all of zod is bundled, with fifty languages. Through a namespace, only what is used.
        .replace("import { z } from 'zod'", "import * as z from 'zod'")
        // esbuild follows only a plain `require`, and keeps it lazy.
        .replace("createRequire(import.meta.url)('jschardet')", "require('jschardet')"),
    })),
};

/** Names stay, so that a stack can be read. */
export function bundleForNode({ plugins = [], ...options }) {
  return build({
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    mainFields: ['module', 'main'],
    // It has native parts, and only Node 20 needs it.
    external: ['system-ca'],
    minifyWhitespace: true,
    minifySyntax: true,
    // Bundled CommonJS asks for Node's own modules with `require`.
    banner: { js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);" },
    plugins: [forBundling, ...plugins],
    ...options,
  });
}
