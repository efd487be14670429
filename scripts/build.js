// Builds dist/: the compiled source, and the browser-side bundles that it imports as `#embedded/NAME`.
import { execFileSync } from 'node:child_process';
import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleCommand } from './bundle-command.js';

const EMBEDDED = {
  home: 'lib/http/home/in-page/app.tsx',
  'home-style': 'lib/http/home/in-page/style.css',
  probe: 'lib/browser/in-page/probe.ts',
  hooks: 'lib/browser/in-page/hooks.ts',
  viewer: 'lib/report/html/viewer/app.tsx',
  'viewer-style': 'lib/report/html/viewer/style.css',
};

async function embed([name, entry]) {
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, minify: true, write: false });
  writeFileSync(`dist/embedded/${name}.js`, `export default ${JSON.stringify(outputFiles[0].text)};\n`);
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist/embedded', { recursive: true });
await Promise.all(Object.entries(EMBEDDED).map(embed));
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: ['ignore', 2, 2] });
const { configJsonSchema } = await import('../dist/lib/contracts/config-schema.js');
writeFileSync('dist/config.schema.json', `${JSON.stringify(configJsonSchema(), null, 2)}\n`);
// tsc checks the types of these pages, but only their bundles run.
for (const page of ['report/html/viewer', 'http/home/in-page']) rmSync(`dist/lib/${page}`, { recursive: true });
await bundleCommand();
writeFileSync('dist/.built', '');
