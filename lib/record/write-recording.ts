// Keeps the states that are new. Each is a file named by its page and by what it shows, and there is no index. So
// writers need no lock, a killed one leaves whole files, and folders can be copied over one another.
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { LRUCache } from 'lru-cache';
import type { z } from 'zod';
import { parseJson } from '../codecs/index.ts';
import { CheckCssError } from '../contracts/errors.ts';
import {
  MAX_RECORDED_STATES,
  MAX_STATE_BYTES,
  MAX_STATE_DEPTH,
  MAX_STATE_NODES,
  MAX_STATES_PER_PAGE,
} from '../contracts/recording-limits.ts';
import { type StoredState, storedStateSchema, type StateHead } from '../contracts/recording.ts';
import { folderStore } from '../store/folder-store.ts';
import { digest } from '../text/digest.ts';
import { expandedLength } from './expand-state.ts';
import { type DropReason, type Notes, notesSchema } from './message.ts';
import { covers, featuresOf, type Tally } from './newness/features.ts';
import { urlLikeness } from './newness/likeness.ts';
import { readState } from './read-recording.ts';
import type { Known } from './secrets/masks.ts';
import { scrubState, scrubTestName, scrubUrl } from './secrets/scrub-state.ts';
import { STATE_EXTENSION, stateFileText } from './state-file.ts';

/** The recorder counts characters, which take up to three bytes each. */
export const MAX_MESSAGE_BYTES = 3 * MAX_STATE_BYTES + 4 * 1024 * 1024;
const MAX_TEST_NAME_LENGTH = 500;
/** @limit recording Typed values that are masked in text: the last {MAX_REMEMBERED_VALUES}, and as many passwords. */
const MAX_REMEMBERED_VALUES = 200;
const MAX_REMEMBERED_PAGES = 200;
/** Each page parses them. */
const MAX_RECENT_KEYS = 300;

const WHY_DROPPED: Record<DropReason, string> = {
  nodes: `it has more than ${MAX_STATE_NODES} nodes`,
  depth: `it is nested more than ${MAX_STATE_DEPTH} deep`,
  bytes: `it is larger than ${MAX_STATE_BYTES / 2 ** 20} MB`,
  states: `the page has more than ${MAX_STATES_PER_PAGE} states`,
  fault: 'the recorder could not read the page',
};

export interface Added {
  isNew: boolean;
  url?: string;
  /** Why the state was not kept. */
  dropped?: string;
}

type Source = Pick<StateHead, 'test' | 'site'>;

export interface RecordingWriter {
  /** Takes a message of the recorder. Messages are handled one at a time, in order. */
  add(message: string, source?: Source): Promise<Added>;
  /** Settles once all that was added is written. */
  idle(): Promise<void>;
  /** The keys of the states that it has handled last, which a recorder need not send again. */
  recentKeys(): string[];
}

/** What the files of one page show. */
interface PageFiles {
  names: Set<string>;
  highest: Tally;
  /** The last that this writer added, which a list that has grown since makes needless. */
  latest: { name: string; tally: Tally }[];
}

function parsePart<Value>(json: string, schema: z.ZodType<Value>): Value {
  try {
    return schema.parse(parseJson(json));
  } catch {
    // The cause is left out, since it may quote what was typed.
    const message = 'This is no message of the recorder. Load the page again, so that it gets the current one.';
    throw new CheckCssError('invalid-request', message);
  }
}

function raise(highest: Tally, tally: Tally): void {
  for (const [feature, level] of tally) if (level > (highest.get(feature) ?? 0)) highest.set(feature, level);
}

function digestOf(tally: Tally): string {
  const features = Int32Array.from(tally.keys()).sort();
  return digest(`${features.join()} ${features.map((feature) => tally.get(feature) ?? 0).join()}`);
}

export function recordingWriter(folder: string): RecordingWriter {
  const store = folderStore(folder, 'Free some space, then record again');
  const pages = new LRUCache<string, PageFiles>({ max: MAX_REMEMBERED_PAGES });
  const handled = new LRUCache<string, string>({ max: MAX_RECORDED_STATES });
  const recentKeys = new LRUCache<string, true>({ max: MAX_RECENT_KEYS });
  const typed = new LRUCache<string, true>({ max: MAX_REMEMBERED_VALUES });
  const passwords = new LRUCache<string, true>({ max: MAX_REMEMBERED_VALUES });
  let queue: Promise<unknown> = Promise.resolve();

  function remember(notes: Notes): Known {
    for (const value of notes.typed) typed.set(value, true);
    for (const value of notes.passwords) passwords.set(value, true);
    return { ...notes, typed: [...typed.keys()], passwords: [...passwords.keys()] };
  }

  /** Also takes in what other writers have added meanwhile. */
  async function filesOf(page: string): Promise<PageFiles> {
    const files: PageFiles = pages.get(page) ?? { names: new Set(), highest: new Map(), latest: [] };
    pages.set(page, files);
    const names = await readdir(path.join(folder, page)).catch(() => []);
    for (const name of names.filter((each) => each.endsWith(STATE_EXTENSION) && !files.names.has(each))) {
      const state = await readState(path.join(folder, page, name)).catch(() => undefined);
      if (!state) continue;
      files.names.add(name);
      raise(files.highest, featuresOf(state));
    }
    return files;
  }

  async function drop(url: string, dropped: string, source: Source): Promise<Added> {
    const page = digest(urlLikeness(url));
    await store.put(`${page}/${digest(page + dropped)}${STATE_EXTENSION}`, stateFileText({ url, ...source, dropped }));
    return { isNew: false, url, dropped };
  }

  async function keep(state: StoredState, source: Source): Promise<Added> {
    const { url } = state;
    const page = digest(urlLikeness(url));
    const [files, tally] = [await filesOf(page), featuresOf(state)];
    if (covers(files.highest, tally)) return { isNew: false, url };
    const outdone = files.latest.filter((earlier) => covers(tally, earlier.tally));
    if (files.names.size - outdone.length >= MAX_STATES_PER_PAGE) return drop(url, WHY_DROPPED.states, source);
    const text = stateFileText({ url, ...source }, state);
    if (Math.max(Buffer.byteLength(text), expandedLength(state)) > MAX_STATE_BYTES)
      return drop(url, WHY_DROPPED.bytes, source);
    const name = digest(page + digestOf(tally)) + STATE_EXTENSION;
    // Another writer may have been first, or the file that is there is damaged.
    const isNew = await store.putIfAbsent(`${page}/${name}`, text);
    if (!isNew) await readState(path.join(folder, page, name)).catch(() => store.put(`${page}/${name}`, text));
    for (const earlier of outdone) {
      await store.remove(`${page}/${earlier.name}`);
      files.names.delete(earlier.name);
    }
    files.names.add(name);
    files.latest = [...files.latest.filter((each) => !outdone.includes(each)).slice(-3), { name, tally }];
    raise(files.highest, tally);
    return { isNew: isNew && outdone.length === 0, url };
  }

  async function handle(message: string, { test, site }: Source): Promise<Added> {
    const end = message.indexOf('\n');
    const notes = parsePart(message.slice(0, end), notesSchema);
    const known = remember(notes);
    const source = (): Source => ({ test: test && scrubTestName(test, known).slice(0, MAX_TEST_NAME_LENGTH), site });
    if (notes.dropped) return drop(scrubUrl(notes.url, known), WHY_DROPPED[notes.dropped], source());
    if (notes.key === undefined) return { isNew: false };
    const key = digest(`${urlLikeness(notes.url)} ${notes.key}`);
    const url = handled.get(key);
    const added =
      url === undefined
        ? await keep(scrubState(parsePart(message.slice(end + 1), storedStateSchema), known), source())
        : { isNew: false, url };
    handled.set(key, added.url);
    recentKeys.set(notes.key, true);
    return added;
  }

  return {
    add(message, source = {}) {
      const added = queue.then(() => handle(message, source));
      queue = added.catch(() => {});
      return added;
    },
    idle: () => queue.then(() => {}),
    recentKeys: () => [...recentKeys.keys()],
  };
}
