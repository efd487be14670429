import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { scratchFolder } from './scratch.ts';

/** A project with these files that has Sass and Less installed. */
export function withCompilers(files: Record<string, string>): string {
  const folder = scratchFolder(files);
  mkdirSync(path.join(folder, 'node_modules'), { recursive: true });
  for (const name of ['sass', 'less'])
    symlinkSync(path.resolve('node_modules', name), path.join(folder, 'node_modules', name));
  return folder;
}
