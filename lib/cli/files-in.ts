import { readdirSync } from 'node:fs';
import path from 'node:path';
import { withoutStoredRun } from '../discover/local/walk.ts';

/** The paths of the files below a folder, from there. Links to folders are not followed, since they can loop. */
export function filesIn(folder: string, ending: RegExp, below = ''): string[] {
  return withoutStoredRun(readdirSync(path.join(folder, below), { withFileTypes: true }))
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .flatMap((entry) => {
      const name = below + entry.name;
      return entry.isDirectory() ? filesIn(folder, ending, `${name}/`) : ending.test(name) ? [name] : [];
    })
    .sort();
}
