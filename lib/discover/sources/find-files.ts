// Turns the folders, files and globs of `--source` into a list of files.
import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import picomatch from 'picomatch';
import { CheckCssError, systemCodeOf } from '../../contracts/errors.ts';
import { isFile, isWithin, projectPath, realPath, withSlashes } from '../file-paths.ts';
import { whyUnreadable } from '../read-file.ts';
import { type FileRole, isSkippedFolder, roleOf } from './file-roles.ts';
import { dependencyFoldersAround, dependencyTemplates, isDependencyFolder } from './dependencies.ts';
import { projectFilter } from './project-filter.ts';
import { type Filter, walk } from './walk.ts';

/** @limit evidence Source files: {MAX_SOURCE_FILES}. */
const MAX_SOURCE_FILES = 200_000;

/** Paths are relative to the working folder, with `/`, and sorted. */
export interface SourceFiles {
  /** The templates and code. Some may turn out to be binary. */
  files: string[];
  /** Those of them that were named outright. */
  named: string[];
  stylesheets: string[];
  /** Files of secrets that were named outright. Not even those are read. */
  refusedSecrets: string[];
  /** The folders that could not be listed, each with the reason. */
  unreadable: string[];
}

/** A source as a path that exists, and a test for the files below it. */
interface Root {
  base: string;
  matches(file: string): boolean;
}

/** The part of a path that exists is no glob, so `app/[id]/*.tsx` finds the files of a folder named `[id]`. */
function rootOf(source: string): Root {
  const whole = path.resolve(existsSync(source) ? source : source.replaceAll('\\', '/'));
  let base = whole;
  while (!existsSync(base) && base !== path.dirname(base)) base = path.dirname(base);
  const below = (file: string): string => withSlashes(path.relative(base, file));
  const isInside = (file: string): boolean => isWithin(base, file);
  if (base === whole) return { base, matches: isInside };
  // A glob that matches a folder stands for all that is in it.
  const isMatch = picomatch([below(whole), `${below(whole)}/**/*`], { dot: true });
  return { base, matches: (file) => isInside(file) && isMatch(below(file)) };
}

/** A file that cannot be reached keeps its path, so that reading it leaves a gap. */
function realPathOrSame(file: string): string {
  try {
    return realPath(file);
  } catch {
    return file;
  }
}

function refuse(source: string, problem: string): never {
  throw new CheckCssError('source-unreadable', `Cannot use --source ${source}: ${problem}.`);
}

/** A source that starts with `!` takes files out of the folders and globs. */
export async function findSourceFiles(sources: string[], signal?: AbortSignal): Promise<SourceFiles> {
  const isExclusion = (source: string): boolean => source.startsWith('!');
  const exclusions = sources.filter(isExclusion).map((source) => rootOf(source.slice(1)));
  const wanted = sources.filter((source) => !isExclusion(source));
  if (wanted.length === 0 && sources[0]) refuse(sources[0], 'it only leaves files out. Name a folder to read as well');
  const found: Record<Exclude<FileRole, 'skipped'>, Set<string>> = {
    evidence: new Set(),
    stylesheet: new Set(),
    secret: new Set(),
  };
  const unreadable = new Set<string>();
  const realFiles = new Set<string>();

  /** Returns whether the file is of any use. */
  function take(file: string, isNamed: boolean): boolean {
    const real = realPathOrSame(file);
    const role = roleOf(real) === 'secret' ? 'secret' : roleOf(file);
    if (!isNamed && (role === 'skipped' || role === 'secret')) return false;
    if (!realFiles.has(real)) found[role === 'skipped' ? 'evidence' : role].add(projectPath(file));
    realFiles.add(real);
    return true;
  }

  const isExcluded = (file: string): boolean => exclusions.some((exclusion) => exclusion.matches(file));
  const named: string[] = [];
  const dependencyFolders = new Set<string>();

  /** Returns whether any file was of use. */
  async function takeAll(source: string, { base, matches }: Root, filter: Filter): Promise<boolean> {
    let isUseful = false;
    for await (const file of walk(base, filter, { unreadable, signal })) {
      if (matches(file) && !isExcluded(file) && take(file, false)) isUseful = true;
      if (realFiles.size > MAX_SOURCE_FILES) {
        refuse(source, `the sources are over ${MAX_SOURCE_FILES} files. Name the folders of templates and code`);
      }
    }
    return isUseful;
  }

  for (const source of wanted) {
    const root = rootOf(source);
    const { base, matches } = root;
    const isGlob = !matches(base);
    if (!isGlob && isFile(base)) {
      take(base, true);
      named.push(projectPath(base));
      continue;
    }
    if (!isGlob || !picomatch.scan(source.replaceAll('\\', '/')).isGlob) {
      await readdir(isGlob ? source : base).catch((thrown: unknown) =>
        refuse(source, systemCodeOf(thrown) === 'ENOENT' ? 'there is no such file or folder' : whyUnreadable(thrown)),
      );
    }
    const spelled = source.split(/[\\/]/);
    const unignored: Filter = {
      takes: (file, isFolder) =>
        !isFolder || !isSkippedFolder(path.basename(file)) || (isGlob && spelled.includes(path.basename(file))),
    };
    const noteFolder = (folder: string): void => {
      if (isDependencyFolder(folder)) dependencyFolders.add(folder);
    };
    // A glob says which files are meant. So does a folder that holds nothing but ignored ones.
    const isUseful =
      (!isGlob && (await takeAll(source, root, await projectFilter(base, noteFolder)))) ||
      (await takeAll(source, root, unignored));
    if (!isUseful) {
      const what = isGlob ? 'no file matches it' : 'no file was found in it';
      refuse(source, `${what}, apart from binary files, secrets and node_modules`);
    }
    for (const folder of dependencyFoldersAround(base)) dependencyFolders.add(folder);
  }
  for await (const file of dependencyTemplates(dependencyFolders, isExcluded, { unreadable, signal }))
    take(file, false);
  return {
    files: [...found.evidence].sort(),
    named,
    stylesheets: [...found.stylesheet].sort(),
    refusedSecrets: [...found.secret].sort(),
    unreadable: [...unreadable],
  };
}
