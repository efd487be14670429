import path from 'node:path';
import { build } from 'esbuild';

/** Bundles an app of `test/fixtures/apps` as `NAME.js`, with its lazy route in a file of its own. Gives texts by file name. */
export async function bundleApp(name: string): Promise<Record<string, string>> {
  const { outputFiles } = await build({
    entryPoints: { [name]: path.join(import.meta.dirname, `../fixtures/apps/${name}.js`) },
    outdir: '/',
    format: 'esm',
    define: { 'process.env.NODE_ENV': '"production"' },
    bundle: true,
    splitting: true,
    write: false,
  });
  return Object.fromEntries(outputFiles.map((file) => [path.basename(file.path), file.text]));
}
