// `check-css/playwright` as one CommonJS file: each worker of a suite loads it, by `require` or by `import`.
import { copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { bundleForNode } from './node-bundle.js';

const COMPILED = 'dist/lib/record/playwright';

export async function bundlePlaywright() {
  const entryPoints = ['lib/record/playwright/index.ts'];
  await bundleForNode({
    entryPoints,
    outfile: 'dist/playwright/index.cjs',
    format: 'cjs',
    splitting: false,
    external: ['jschardet'],
    define: { 'import.meta.url': '__filename' },
    banner: {},
  });
  const { metafile } = await bundleForNode({ entryPoints, splitting: false, write: false, metafile: true });
  const names = Object.values(metafile.outputs)[0].exports.filter((name) => name !== 'default');
  writeFileSync(
    'dist/playwright/index.js',
    `import entry from './index.cjs';\nexport const { ${names.join(', ')} } = entry;\nexport default test;\n`,
  );
  for (const name of ['index.d.ts', 'index.d.cts']) copyFileSync(`${COMPILED}/index.d.ts`, `dist/playwright/${name}`);
  rmSync(COMPILED, { recursive: true });
}
