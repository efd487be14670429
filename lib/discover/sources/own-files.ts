// The project in the working folder, for a run that is not told its sources. These files give places, and no evidence.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { projectPath } from '../file-paths.ts';
import { isNamedAsOutput } from './generated-files.ts';
import { foldersAbove } from './gitignore.ts';
import { projectFilter } from './project-filter.ts';
import { type Filter, walk } from './walk.ts';

/**
 * Source places are optional, so a larger folder counts as no project, without a warning.
 * @limit reports Project files without `--source`: {MAX_FILES}, then style sources are not looked for.
 */
const MAX_FILES = 50_000;
const PROJECT_MARKS = ['.git', 'package.json', 'composer.json', 'Gemfile', 'pyproject.toml', 'manage.py'];
const HIDDEN_OR_REPORT = /^(\..+|coverage|storybook-static)$/;

/** The usual names of build output count even where git tracks it. Below `src` they may be a page's or a component's. */
const isBuildFolder = (folder: string): boolean =>
  (isNamedAsOutput(path.basename(folder)) || HIDDEN_OR_REPORT.test(path.basename(folder))) &&
  !/(^|\/)(src|app)\//.test(projectPath(folder));

function withoutBuilds(filter: Filter): Filter {
  return {
    takes: (file, isFolder) => !(isFolder && isBuildFolder(file)) && filter.takes(file, isFolder),
    within: async (folder, names) => withoutBuilds((await filter.within?.(folder, names)) ?? filter),
  };
}

/** The files that git tracks or would, without build output. None if the working folder is in no project. */
export async function ownFiles(): Promise<string[]> {
  const base = process.cwd();
  const isProject = foldersAbove(base).length > 0 || PROJECT_MARKS.some((name) => existsSync(path.join(base, name)));
  if (!isProject) return [];
  const files: string[] = [];
  const filter = withoutBuilds(await projectFilter(base, () => undefined));
  for await (const file of walk(base, filter, { unreadable: new Set() }))
    if (files.push(projectPath(file)) > MAX_FILES) return [];
  return files;
}
