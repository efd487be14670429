// Lets `npm start` and `npm test` work in a fresh clone: installs and builds, but only what is out of date.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import path from 'node:path';

const SOURCE_FOLDERS = ['functions', 'lib', 'infra', 'scripts'];

const changedAtMs = (file) => statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const filesIn = (folder) => readdirSync(folder, { recursive: true }).map((name) => path.join(folder, name));
// Standard output belongs to the report, so the tools write to standard error.
const run = (command) => execSync(command, { stdio: ['ignore', 2, 2] });

if (changedAtMs('node_modules/.package-lock.json') < changedAtMs('package-lock.json')) {
  run('npm ci --include=dev --no-audit --no-fund --loglevel=error');
}

const builtAtMs = changedAtMs('dist/.built');
const sources = SOURCE_FOLDERS.filter(existsSync).flatMap(filesIn);
if (sources.some((file) => changedAtMs(file) > builtAtMs)) run('npm run --silent build');
