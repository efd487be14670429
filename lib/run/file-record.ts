// Notes the local files that a run's verdicts rest on. Paths start from the working folder.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import picomatch from 'picomatch';
import { writeJson } from '../codecs/index.ts';
import { CheckCssError } from '../contracts/errors.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { FileRecord } from '../contracts/results/file-record.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import type { Store } from '../contracts/store.ts';
import { isInWorkingFolder, isWithin, projectPath, statOf, withSlashes } from '../discover/file-paths.ts';
import { chooseRoots } from '../discover/local/roots.ts';
import { fileOf } from '../discover/local/site-files.ts';
import { walkFolder } from '../discover/local/walk.ts';
import { readNamedTargets } from '../discover/named-targets.ts';
import { roleOf } from '../discover/sources/file-roles.ts';
import { findSourceFiles } from '../discover/sources/find-files.ts';
import { digest } from '../text/digest.ts';

/**
 * Past these, a file is known by its size alone.
 * @limit pruning Files checked for changes by content: {MAX_FILE_BYTES} each and {MAX_TOTAL_BYTES} in all, the rest by
 * size.
 */
const MAX_FILE_BYTES = 20 * 2 ** 20;
const MAX_TOTAL_BYTES = 2 ** 30;
/** 32 bits: enough to notice an edit, and too few to single out what a file holds. */
const CHECKSUM_LENGTH = 8;
const FILES_PER_TURN = 100;
/** What a page may load and take markup or names from. */
const SITE_FILE = /\.(x?html|htm|css|[cm]?js|json|svg|md|hbs|mustache|tmpl|tpl|vue)$/i;
/** Where the output of commands is commonly sent. */
const OUTPUT_FILE = /\.(txt|out|[ct]sv)$/i;
const OWN_OUTPUT = /^[^{\w]*\{\s*"formatVersion"|<meta name="generator" content="check-css"|^#+ check-css/;
const SAMPLE_LENGTH = 4096;

type Scope = Omit<FileRecord, 'files'>;

/** A folder that has gone, or cannot be used any more, has no files. */
function noFiles(thrown: unknown): string[] {
  if (thrown instanceof CheckCssError) return [];
  throw thrown;
}

async function siteFiles(site: string, followSymlinks: boolean): Promise<string[]> {
  if (!statOf(site)?.isDirectory()) return [site];
  const root = path.resolve(site);
  const { pages } = walkFolder({ root, followSymlinks, namedPaths: new Set() }, [], SITE_FILE);
  return pages.map((names) => fileOf(root, names).toString());
}

async function filesIn({ sites, sources }: Scope, followSymlinks: boolean, signal?: AbortSignal): Promise<string[]> {
  const exclusions = sources.filter((source) => source.startsWith('!'));
  const lists = await Promise.all([
    ...sites.map((site) => siteFiles(site, followSymlinks).catch(noFiles)),
    ...sources
      .filter((source) => !exclusions.includes(source))
      .map((source) =>
        findSourceFiles([source, ...exclusions], signal).then(
          ({ files, stylesheets }) => [...files, ...stylesheets],
          noFiles,
        ),
      ),
  ]);
  // What is named by an absolute path does not move with the project.
  const fixed = [...sites, ...sources]
    .filter((each) => path.isAbsolute(each))
    .map((each) => path.resolve(picomatch.scan(withSlashes(each)).base));
  const nameOf = (file: string): string =>
    !isInWorkingFolder(file) && fixed.some((root) => isWithin(root, file)) ? withSlashes(file) : projectPath(file);
  const names = new Set(lists.flat().map((file) => nameOf(path.resolve(file))));
  return [...names].filter((name) => roleOf(name) !== 'secret' && !OUTPUT_FILE.test(name)).sort();
}

/** Undefined for a report of ours. Line ends do not count, since git may check a file out with others. */
function checksumOf(file: string, salt: string): string | undefined {
  let content: string;
  try {
    content = readFileSync(file, 'latin1');
  } catch {
    return 'unreadable';
  }
  if (OWN_OUTPUT.test(content.slice(0, SAMPLE_LENGTH))) return undefined;
  return digest(`${salt}${file}\n${content.replaceAll('\r\n', '\n')}`).slice(0, CHECKSUM_LENGTH);
}

/** The files of a scope as they are now. Empty ones say nothing, and are left out. */
export async function checksumsIn(
  scope: Scope,
  followSymlinks: boolean,
  signal?: AbortSignal,
): Promise<FileRecord['files']> {
  const files: FileRecord['files'] = [];
  let readBytes = 0;
  for (const [index, file] of (await filesIn(scope, followSymlinks, signal)).entries()) {
    if (index % FILES_PER_TURN === 0) await nextTurn();
    if (signal?.aborted) break;
    const size = statOf(file)?.size ?? 0;
    if (size === 0) continue;
    const isRead = size <= MAX_FILE_BYTES && (readBytes += size) <= MAX_TOTAL_BYTES;
    const checksum = isRead ? checksumOf(file, scope.salt) : `${size} bytes`;
    if (checksum !== undefined) files.push([file, checksum]);
  }
  return files;
}

async function scopeOf(request: CheckedRequest): Promise<Scope> {
  // A pipe cannot be read twice.
  const urlLists = request.urlLists.filter((list) => !list.startsWith('/dev/') && statOf(list)?.isFile());
  const { direct, listed } = await readNamedTargets({ ...request, urlLists }, {});
  const pathsOf = (kind: 'file' | 'folder'): string[] =>
    [...direct, ...listed].flatMap((target) => (target.kind === kind ? [target.path] : []));
  // A page that lies in the home or temp folder does not make a site of all that is there.
  const served = [...chooseRoots(pathsOf('file'), pathsOf('folder'))].map(([named, { root }]) =>
    [os.homedir(), os.tmpdir()].includes(root) ? named : root,
  );
  const movable = (file: string): string =>
    path.isAbsolute(file) && isInWorkingFolder(file) ? projectPath(file) || '.' : file;
  const isNamedAbsolutely = request.urls.some((url) => path.isAbsolute(url) || url.startsWith('file:'));
  return {
    sites: [...new Set(served)].map((site) => (isNamedAbsolutely ? movable(site) : projectPath(site) || '.')),
    sources: request.sources.map((source) => source.replace(/(?<=^!?)[^!].*/s, movable)),
    salt: randomUUID(),
  };
}

/** A resumed run keeps the record of its first attempt, whose pages it keeps too. */
export async function recordFiles(request: CheckedRequest, store: Store, signal?: AbortSignal): Promise<void> {
  if (await store.has(runKeys.files)) return;
  const scope = await scopeOf(request);
  const files = await checksumsIn(scope, request.followSymlinks, signal);
  // A run that is stopped this early audits no page, and is recorded when it resumes.
  if (files.length > 0 && !signal?.aborted)
    await store.put(runKeys.files, writeJson({ ...scope, files } satisfies FileRecord));
}
