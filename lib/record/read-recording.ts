// Lists the states in the folders of recordings. The files may come from anywhere, so nothing in them is trusted.
import { createReadStream } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { CheckCssError, messageOf, systemCodeOf } from '../contracts/errors.ts';
import { MAX_RECORDED_STATES, MAX_STATE_BYTES } from '../contracts/recording-limits.ts';
import type { StoredState } from '../contracts/recording.ts';
import { digest } from '../text/digest.ts';
import { pageUrl, withoutUrlSecrets } from '../urls/page-url.ts';
import { damagedState, oversizedState, parseStateFile, parseStateHead, STATE_EXTENSION } from './state-file.ts';
import { append } from '../collections/maps.ts';

const MAX_HEAD_BYTES = 16 * 1024;
/** @limit recording Folders of a recording: {MAX_FOLDER_DEPTH} levels are read. */
const MAX_FOLDER_DEPTH = 8;

export interface ListedState {
  /** The same for the same state, whichever machine recorded it. Safe in a file name. */
  id: string;
  url: string;
  test?: string;
  site?: string;
  file: string;
}

/** A state that cannot be audited. Without `url`, not even its page is known. */
export interface LostState {
  kind: 'damaged' | 'dropped';
  file: string;
  url?: string;
  message: string;
}

export interface Recording {
  /** By their URL, in a fixed order. */
  pages: Map<string, ListedState[]>;
  lost: LostState[];
}

/** Links are not followed, so a folder cannot lead out of itself. `._NAME` is what macOS packs beside a file. */
async function* stateFilesIn(folder: string, depth = 0): AsyncGenerator<string> {
  const entries = await readdir(folder, { withFileTypes: true }).catch((thrown: unknown) => {
    const why = { ENOENT: 'there is no such folder', ENOTDIR: 'it is not a folder' }[systemCodeOf(thrown) ?? ''];
    const message = `The recording ${folder} cannot be read: ${why ?? messageOf(thrown)}. Name the folder that was recorded to.`;
    throw new CheckCssError('recording-unreadable', message);
  });
  for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
    const file = path.join(folder, entry.name);
    if (entry.name.startsWith('._') || entry.name === 'node_modules') continue;
    if (entry.isDirectory() && depth < MAX_FOLDER_DEPTH) yield* stateFilesIn(file, depth + 1);
    else if (entry.name.endsWith(STATE_EXTENSION)) yield file;
  }
}

async function checkFile(file: string): Promise<void> {
  const found = await stat(file);
  if (!found.isFile()) throw damagedState(file, 'it is not a file');
  if (found.size > MAX_STATE_BYTES + MAX_HEAD_BYTES) throw oversizedState(file);
}

const asDamage = (file: string, thrown: unknown): CheckCssError =>
  thrown instanceof CheckCssError ? thrown : damagedState(file, messageOf(thrown));

/** The file as it is, for `parseStateFile`. */
export async function readStateBytes(file: string): Promise<Uint8Array> {
  try {
    await checkFile(file);
    return await readFile(file);
  } catch (thrown) {
    throw asDamage(file, thrown);
  }
}

export async function readState(file: string): Promise<StoredState> {
  return parseStateFile(await readStateBytes(file), file);
}

async function listState(file: string): Promise<ListedState | LostState> {
  try {
    await checkFile(file);
    const head = parseStateHead(await buffer(createReadStream(file, { end: MAX_HEAD_BYTES })), file);
    const url = withoutUrlSecrets(pageUrl(head.url));
    if (head.dropped !== undefined)
      return { kind: 'dropped', file, url, message: `A state was not recorded: ${head.dropped}.` };
    return { id: digest(path.basename(file)), url, file, test: head.test, site: head.site };
  } catch (thrown) {
    const { code, message } = asDamage(file, thrown);
    if (code === 'recording-too-new') throw thrown;
    return { kind: 'damaged', file, message };
  }
}

async function filesOfRecordings(folders: string[]): Promise<string[]> {
  const files = new Set<string>();
  for (const folder of folders) {
    let isEmpty = true;
    for await (const file of stateFilesIn(folder)) {
      isEmpty = false;
      if (files.add(file).size <= MAX_RECORDED_STATES) continue;
      const message = `With ${folder}, the recordings hold more than ${MAX_RECORDED_STATES} states. Audit them in parts, or record into an empty folder.`;
      throw new CheckCssError('recording-unreadable', message);
    }
    if (isEmpty) {
      const message = `The folder ${folder} holds no recording. Make one with "check-css record", or with check-css/playwright.`;
      throw new CheckCssError('recording-unreadable', message);
    }
  }
  return [...files];
}

/** Reads only the first line of each file, so `readState` may still find one damaged. A state in two folders is listed once. */
export async function readRecording(folders: string[]): Promise<Recording> {
  const recording: Recording = { pages: new Map(), lost: [] };
  const names = new Set<string>();
  for (const file of await filesOfRecordings(folders)) {
    if (names.has(path.basename(file))) continue;
    const listed = await listState(file);
    if (!('kind' in listed) || listed.kind === 'dropped') names.add(path.basename(file));
    if ('kind' in listed) recording.lost.push(listed);
    else append(recording.pages, listed.url, listed);
  }
  return recording;
}
