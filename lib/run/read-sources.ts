// Reads the files of `--source` into facts, a few files at a time.
import { closeSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { CacheContext } from '../cache/analysis-cache.ts';
import { decodeText, fileEncoding } from '../codecs/text.ts';
import { CheckCssError } from '../contracts/errors.ts';
import type { Notice } from '../contracts/results/notice.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import type { NoticeCode } from '../contracts/results/notice-codes.ts';
import type { NameGroup, SourceFacts, SourceProgress } from '../contracts/results/source-facts.ts';
import { whyUnreadable } from '../discover/read-file.ts';
import { findSourceFiles } from '../discover/sources/find-files.ts';
import { throwIfStopped } from '../discover/sources/walk.ts';
import { hashFacts } from '../evidence/sources/hash-facts.ts';
import { ModuleTable } from '../evidence/sources/module-table.ts';
import { NameTable, type SourceText } from '../evidence/sources/name-table.ts';
import { hasKnownSyntax } from '../evidence/sources/read-source.ts';
import { formatCount } from '../text/figures.ts';
import { firstOf } from '../text/first-of.ts';
import { secretsOfRequest } from '../secrets/find-secrets.ts';
import { createMask } from '../secrets/mask.ts';
import { shellWord } from '../text/shell-word.ts';
import { isIgnoredEvidence } from '../urls/evidence-pattern.ts';
import { isBatchFull, namesIn, THREAD_COUNT } from './source-batches.ts';

/** @limit evidence Source file size: {MAX_FILE_MEGABYTES} MB, then a gap. */
const MAX_FILE_MEGABYTES = 20;
/** @limit evidence Source names: {MAX_NAMES} distinct ones. */
const MAX_NAMES = 1_000_000;
const SAMPLE_BYTES = 4096;
/** Between these, progress is drawn and Ctrl-C is heard. */
const FILES_PER_TURN = 20;
/** So many characters take less time than starting a thread. */
const MIN_THREADED_LENGTH = 300_000;
const MAX_NAMED_FILES = 5;
/** A saved report names every class, and would keep them all alive. */
const OWN_REPORT = /^[^{\w]*\{\s*"formatVersion"[^]*"complete"|<meta name="generator" content="check-css"/;

function isText(sample: Buffer): boolean {
  const isWide = sample.includes(0) && /16|32/.test(fileEncoding(sample));
  // oxlint-disable-next-line no-control-regex -- binary files are told by them
  const controlCount = (isWide ? decodeText(sample) : sample.toString('latin1')).match(/[\0-\x08\x0e-\x1a]/g)?.length;
  return (controlCount ?? 0) <= sample.length / 50;
}

/** Undefined for a file that is no evidence. Small files are read much faster synchronously. */
function textOf(file: string): string | undefined {
  const descriptor = openSync(file, 'r');
  try {
    const { size } = fstatSync(descriptor);
    const sample = Buffer.alloc(Math.min(size, SAMPLE_BYTES));
    readSync(descriptor, sample, 0, sample.length, 0);
    if ((!hasKnownSyntax(file) && !isText(sample)) || OWN_REPORT.test(sample.toString('latin1').replaceAll('\0', '')))
      return undefined;
    if (size > MAX_FILE_MEGABYTES * 2 ** 20) throw new Error(`it is over the limit of ${MAX_FILE_MEGABYTES} MB`);
    return decodeText(readFileSync(descriptor));
  } finally {
    closeSync(descriptor);
  }
}

/** A module that cannot be read is left to its bundle. */
function moduleTextOf(file: string): string | undefined {
  try {
    return textOf(file);
  } catch {
    return undefined;
  }
}

function noticeOf(code: NoticeCode, files: string[], describe: (list: string) => string): Notice[] {
  return files.length > 0 ? [{ code, message: describe(firstOf(files, MAX_NAMED_FILES)) }] : [];
}

/** Has a few batches analysed at once, and adds them to the table in their order, so that the result is always the same. */
function batchQueue(table: NameTable, context: CacheContext): (batch: SourceText[], isLast: boolean) => Promise<void> {
  const pending: { files: string[]; names: Promise<NameGroup[]> }[] = [];
  let length = 0;
  return async (batch, isLast) => {
    length += batch.reduce((sum, { text }) => sum + text.length, 0);
    const names = namesIn(batch, context, length > MIN_THREADED_LENGTH);
    // It is awaited in its turn, unless an earlier batch has failed.
    names.catch(() => {});
    pending.push({ files: batch.map(({ file }) => file), names });
    for (const next of pending.splice(0, pending.length - (isLast ? 0 : 2 * THREAD_COUNT))) {
      table.merge(next.files, await next.names);
      if (table.nameCount <= MAX_NAMES) continue;
      const problem = `The sources hold over ${formatCount(MAX_NAMES)} different names, counting up to ${next.files.at(-1)}.`;
      throw new CheckCssError('source-unreadable', `${problem} Leave data out with --source ${shellWord('!PATH')}.`);
    }
  };
}

export interface SourceReading {
  signal?: AbortSignal;
  onProgress?(progress: SourceProgress): void | Promise<void>;
}

export async function readSources(
  request: CheckedRequest,
  { signal, onProgress }: SourceReading = {},
): Promise<SourceFacts> {
  const { sources, ignoreEvidence } = request;
  const { files, named, stylesheets, refusedSecrets, unreadable } = await findSourceFiles(sources, signal);
  // Only the first places of a name are kept, so what is set aside must be left out now and not when pages are judged.
  const namedLines = ignoreEvidence.map((pattern) => Number(/:(\d+)$/.exec(pattern)?.[1] ?? 0));
  const table = new NameTable();
  const modules = new ModuleTable();
  const batch: SourceText[] = [];
  const addBatch = batchQueue(table, { usesDiskCache: request.cache, mask: createMask(secretsOfRequest(request)) });
  for (const [done, file] of files.entries()) {
    throwIfStopped(signal);
    if (done % FILES_PER_TURN === 0) await Promise.all([onProgress?.({ done, total: files.length }), nextTurn()]);
    const isIgnored = (line: number): boolean => isIgnoredEvidence(ignoreEvidence, { file, line });
    if (isIgnored(0)) continue;
    let text: string | undefined;
    try {
      text = textOf(file);
      if (text === undefined && named.includes(file)) unreadable.push(`${file} (it is binary, or a saved report)`);
    } catch (thrown) {
      unreadable.push(`${file} (${whyUnreadable(thrown)})`);
    }
    if (text === undefined) continue;
    const ignoredLines = namedLines.filter(isIgnored);
    modules.add(file, text, ignoredLines);
    batch.push({ file, text, ignoredLines });
    if (isBatchFull(batch)) await addBatch(batch.splice(0), false);
  }
  await addBatch(batch, true);
  await onProgress?.({ done: files.length, total: files.length });
  return hashFacts({
    files: table.files,
    stylesheets,
    groups: [...table.groups(), ...modules.groups(table.files, stylesheets, moduleTextOf)],
    warnings: noticeOf(
      'source-secret',
      refusedSecrets,
      (list) => `Files of secrets are never read as sources: ${list}.`,
    ),
    gaps: noticeOf(
      'source-unreadable',
      unreadable,
      (list) =>
        `These sources were not read: ${list}. If they make no markup, leave them out with --source ${shellWord('!PATH')}.`,
    ),
  });
}
