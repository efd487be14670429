// A verdict holds for the files that were audited. A page that was added since may use what the run calls unused.
import { roleOf } from '../discover/sources/file-roles.ts';
import type { FileRecord } from '../contracts/results/file-record.ts';
import { firstOf } from '../text/first-of.ts';
import { safeText } from '../text/terminal.ts';

const MAX_NAMED_FILES = 10;
/** Installed files come and go with a fresh checkout, or with the environment of a shell. */
const INSTALLED = /(^|\/)(node_modules|vendor|deps|site-packages|gems)\//;

export type ChangedFiles = Record<'added' | 'edited' | 'removed', string[]>;

/** A stylesheet makes no markup, so a change to one matters only if the prune depends on it. */
export interface StylesheetStakes {
  /** The files that `--out` writes a copy of. A patch looks at each of its own files. */
  copied: string[];
  /** Any stylesheet may name a definition. */
  dropsDefinitions: boolean;
  /** Where prune puts its files below any `--out`. */
  outputPaths: string[];
}

export function changedFiles(
  before: FileRecord['files'],
  now: FileRecord['files'],
  stakes: StylesheetStakes,
): ChangedFiles {
  const [old, current] = [new Map(before), new Map(now)];
  const isStylesheet = (file: string): boolean => roleOf(file) === 'stylesheet';
  const counts = (file: string): boolean =>
    !isStylesheet(file) || stakes.dropsDefinitions || stakes.copied.includes(file);
  const isOutput = (file: string): boolean => stakes.outputPaths.some((each) => `/${file}`.endsWith(`/${each}`));
  const [oldFiles, currentFiles] = [[...old.keys()].filter(counts), [...current.keys()].filter(counts)];
  return {
    added: currentFiles.filter((file) => !old.has(file) && !isOutput(file) && !INSTALLED.test(file)),
    edited: currentFiles.filter((file) => old.has(file) && old.get(file) !== current.get(file)),
    removed: oldFiles.filter((file) => !current.has(file) && !INSTALLED.test(file)),
  };
}

/** Empty if nothing has changed. */
export function changeLines(changes: ChangedFiles): string[] {
  return Object.entries(changes).flatMap(([how, files]) =>
    files.length > 0 ? [safeText(`  ${how}: ${firstOf(files, MAX_NAMED_FILES)}`)] : [],
  );
}
