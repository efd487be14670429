// Runs the benchmarks one after another: all of them, or the one named, with its own arguments.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { emptyCache } from './support/timing.js';

const names = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.js') && file !== 'run.js')
  .map((file) => path.basename(file, '.js'));
const [chosen, ...args] = process.argv.slice(2);
if (chosen && !names.includes(chosen)) {
  console.error(`There is no benchmark "${chosen}". Choose one of ${names.join(', ')}.`);
  process.exit(2);
}

// The main job comes first.
for (const name of chosen ? [chosen] : new Set(['speed', ...names])) {
  console.log(`\n# ${name}\n`);
  const { status } = spawnSync(process.execPath, [path.join(import.meta.dirname, `${name}.js`), ...args], {
    stdio: 'inherit',
    env: { ...process.env, ...emptyCache() },
  });
  if (status !== 0) process.exitCode = 1;
}
