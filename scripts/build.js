// Builds dist/: the compiled source, the bundles for pages and workers that it imports as `#embedded/NAME`, and those for AWS.
import { spawn } from 'node:child_process';
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { existsSync, globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleCommand } from './bundle-command.js';
import { bundleForAws } from './bundle-for-aws.js';
import { bundlePlaywright } from './bundle-playwright.js';

const EMBEDDED = {
  'analysis-worker': 'lib/evidence/worker.ts',
  'compile-worker': 'lib/compilers/worker.ts',
  home: 'lib/http/home/in-page/app.tsx',
  'home-style': 'lib/http/home/in-page/style.css',
  probe: 'lib/jobs/in-page/probe.ts',
  hooks: 'lib/browser/in-page/hooks/hooks.ts',
  recorder: 'lib/record/in-page/recorder.ts',
  'source-worker': 'lib/evidence/sources/worker.ts',
  viewer: 'lib/report/viewer/app.tsx',
  'viewer-style': 'lib/report/viewer/style.css',
};

async function embed([name, entry]) {
  const options = { entryPoints: [entry], bundle: true, minify: true, write: false, metafile: true };
  const { outputFiles, metafile } = await build({
    ...options,
    platform: name.endsWith('-worker') ? 'node' : 'browser',
  });
  // Node's own modules fail the bundle by themselves.
  if (Object.keys(metafile.inputs).some((file) => file.includes('node_modules/zod/')))
    throw new Error(
      `${entry} runs in a page or a worker, and brings zod along. Import only types from files with schemas.`,
    );
  writeFileSync(`dist/embedded/${name}.js`, `export default ${JSON.stringify(outputFiles[0].text)};\n`);
}

/** Names this code in the cache of analyses. The version would not do, since the package is installed from commits. */
function buildId() {
  const hash = createHash('sha256');
  for (const file of [...globSync('lib/**/*.ts').sort(), 'package.json', 'package-lock.json'].filter(existsSync)) {
    hash.update(readFileSync(file));
  }
  return hash.digest('hex');
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist/embedded', { recursive: true });
writeFileSync('dist/embedded/build-id.js', `export default '${buildId()}';\n`);
const compiler = spawn(process.execPath, ['node_modules/typescript/bin/tsc'], { stdio: ['ignore', 2, 2] });
const [[status]] = await Promise.all([
  once(compiler, 'exit'),
  Promise.all(Object.entries(EMBEDDED).map(embed)).then(bundleForAws),
]);
if (status !== 0) process.exit(1);
const { configJsonSchema } = await import('../dist/lib/contracts/request/config-schema.js');
writeFileSync('dist/config.schema.json', `${JSON.stringify(configJsonSchema(), null, 2)}\n`);
// tsc checks the types of these, but only their bundles run.
for (const folder of ['lib/report/viewer', 'lib/http/home/in-page', 'lib/aws', 'functions/lambda']) {
  rmSync(`dist/${folder}`, { recursive: true });
}
await Promise.all([bundleCommand(), bundlePlaywright()]);
writeFileSync('dist/.built', '');
