// Turns the folders, files and globs of `--source` into a list of files.
import { type Dirent, existsSync, realpathSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import picomatch from 'picomatch';
import { CheckCssError } from '../../contracts/errors.ts';
import { runKeys } from '../../contracts/results/run-keys.ts';
import { isWithin, projectPath, statOf, withSlashes } from '../file-paths.ts';
import { whyUnreadable } from '../read-file.ts';
import { type FileRole, isSkippedFolder, roleOf } from './file-roles.ts';
import { type IgnoreFiles, ignoreFilesAbove, isGitIgnored, withIgnoreFileOf } from './gitignore.ts';

const MAX_SOURCE_FILES = 200_000;
const RUN_FOLDER = runKeys.folder.slice(0, -1);
const RUN_ENTRIES: string[] = [RUN_FOLDER, runKeys.report, runKeys.htmlReport];

/** Paths are relative to the working folder, with `/`, and sorted. */
export interface SourceFiles {
  /** The templates and code. Some may turn out to be binary. */
  files: string[];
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

export function throwIfStopped(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new CheckCssError('cancelled', 'The run was stopped while its sources were being read.');
}

/** A file that cannot be reached keeps its path, so that reading it leaves a gap. */
function realPathOrSame(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    return file;
  }
}

/** Yields the files below a folder. Symbolic links are followed, and each real folder is entered once. */
async function* walk(
  folder: string,
  outerRules: IgnoreFiles,
  state: { visited: Set<string>; unreadable: Set<string>; signal?: AbortSignal },
): AsyncGenerator<string> {
  throwIfStopped(state.signal);
  let entries: Dirent[];
  try {
    const real = realpathSync(folder);
    if (state.visited.has(real)) return;
    state.visited.add(real);
    entries = await readdir(folder, { withFileTypes: true });
  } catch (thrown) {
    state.unreadable.add(`${projectPath(folder)} (${whyUnreadable(thrown)})`);
    return;
  }
  const holds = (wanted: string): boolean => entries.some(({ name }) => name === wanted);
  const rules = holds('.gitignore') ? withIgnoreFileOf(folder, outerRules) : outerRules;
  const runEntries = holds(RUN_FOLDER) ? RUN_ENTRIES : [];
  // Links come last, so that a folder with two names goes by its real one.
  entries.sort((a, b) => Number(a.isSymbolicLink()) - Number(b.isSymbolicLink()) || (a.name < b.name ? -1 : 1));
  for (const entry of entries) {
    const file = path.join(folder, entry.name);
    const kind = entry.isSymbolicLink() ? statOf(file) : entry;
    if (!kind || runEntries.includes(entry.name) || isGitIgnored(rules, file, kind.isDirectory())) continue;
    if (kind.isFile()) yield file;
    else if (kind.isDirectory() && !isSkippedFolder(entry.name)) yield* walk(file, rules, state);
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

  for (const source of wanted) {
    const { base, matches } = rootOf(source);
    if (matches(base) && statOf(base)?.isFile()) {
      take(base, true);
      continue;
    }
    const isGlob = !matches(base);
    if (isGlob && !picomatch.scan(source.replaceAll('\\', '/')).isGlob)
      refuse(source, 'there is no such file or folder');
    let isUseful = false;
    for await (const file of walk(base, ignoreFilesAbove(base), { visited: new Set(), unreadable, signal })) {
      if (matches(file) && !exclusions.some((exclusion) => exclusion.matches(file)) && take(file, false))
        isUseful = true;
      if (realFiles.size > MAX_SOURCE_FILES) {
        refuse(source, `the sources are over ${MAX_SOURCE_FILES} files. Name the folders of templates and code`);
      }
    }
    if (!isUseful) {
      const what = isGlob ? 'no file matches it' : 'no file was found in it';
      refuse(source, `${what}, apart from binary files, secrets, node_modules and what .gitignore lists`);
    }
  }
  return {
    files: [...found.evidence].sort(),
    stylesheets: [...found.stylesheet].sort(),
    refusedSecrets: [...found.secret].sort(),
    unreadable: [...unreadable],
  };
}
