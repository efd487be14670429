// Bundles the Lambda functions, and the client's signing, into dist/bundles. They share chunks, so the package holds
// each library once; `files.json` says which files make up each function.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { bundleForNode } from './node-bundle.js';

const FOLDER = 'dist/bundles';
const LICENCES = 'THIRD-PARTY-LICENCES.txt';

function filesBehind(file, outputs, found = new Set()) {
  found.add(file);
  for (const { path: imported, external } of outputs[file].imports) {
    if (!external && !found.has(imported)) filesBehind(imported, outputs, found);
  }
  return found;
}

function licencesOf(inputs) {
  const folders = new Set(
    Object.keys(inputs).flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []),
  );
  const entries = [...folders].map((folder) => {
    const { name, license } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
    const file = readdirSync(folder).find((entry) => /^licen[cs]e/i.test(entry));
    return { name, text: file ? readFileSync(`${folder}/${file}`, 'utf8').trim() : license };
  });
  const namesOf = (text) => new Set(entries.filter((entry) => entry.text === text).map(({ name }) => name));
  const texts = new Set(entries.map(({ text }) => text));
  return [...texts].map((text) => `==== ${[...namesOf(text)].join(', ')}\n\n${text}\n`).join('\n');
}

export async function bundleForAws() {
  const names = readdirSync('functions/lambda').map((file) => path.basename(file, '.ts'));
  const { metafile } = await bundleForNode({
    entryPoints: [...names.map((name) => `functions/lambda/${name}.ts`), 'lib/aws/signing.ts'],
    entryNames: '[name]',
    outdir: FOLDER,
    outExtension: { '.js': '.mjs' },
    metafile: true,
    logLevel: 'error',
  });
  const filesOf = (name) =>
    [...filesBehind(`${FOLDER}/${name}.mjs`, metafile.outputs)].map((file) => path.basename(file));
  const files = Object.fromEntries(names.map((name) => [name, [...filesOf(name), LICENCES]]));
  writeFileSync(`${FOLDER}/files.json`, JSON.stringify(files));
  writeFileSync(`${FOLDER}/${LICENCES}`, licencesOf(metafile.inputs));
}
