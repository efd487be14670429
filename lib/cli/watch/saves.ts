// Notices saves by looking at the files again and again. Unlike the system's events, that needs no care for a file that
// is replaced, a folder that is deleted and made anew, a link that is turned, or a container's volume.
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { statOf } from '../../discover/file-paths.ts';
import { filesIn } from '../files-in.ts';

const LOOK_EVERY_MS = 25;
/** A look waits this many times as long as the last one took, so that a large folder costs little. */
const REST_FACTOR = 50;
/** How long things must stay as they are for a save to be over. An editor empties or removes a file for a moment. */
const QUIET_MS = { file: 25, folder: 300, emptied: 600 };
/** A file's times come from a coarser clock than ours. */
const CLOCK_SLACK_MS = 20;
/** Logs and data are left out, so that our own output, piped into a folder, starts no loop. */
const SITE_FILE = /\.(x?html?|css|[mc]?js|wasm|svg|png|jpe?g|gif|webp|avif|woff2?|[ot]tf)$/i;

const EMPTY = 'empty';
const GONE = 'gone';

/** By path, something that differs after each save. */
type Stamps = Map<string, string>;

function stampOf(file: string): string {
  const found = statOf(file);
  if (!found) return GONE;
  return found.size === 0 ? EMPTY : `${found.ino} ${found.size} ${found.mtimeMs} ${found.ctimeMs}`;
}

export function siteFilesIn(folder: string): string[] {
  try {
    return filesIn(folder, SITE_FILE).map((name) => path.resolve(folder, name));
  } catch {
    // A build is removing it.
    return [];
  }
}

/** Some files, as they were at the last look. */
class Watched {
  stamps: Stamps = new Map();
  restsUntilMs = 0;
  /** Of the last looks. The shortest counts, since the process may have stalled in another. */
  #durationsMs: number[] = [0];
  readonly #list: (() => string[]) | undefined;

  /** Without `list`, the files are those that have stamps. */
  constructor(list?: () => string[]) {
    this.#list = list;
    this.look();
  }

  /** The paths that differ from the last look. */
  look(): string[] {
    const [before, startedAtMs] = [this.stamps, performance.now()];
    const now = new Map((this.#list?.() ?? [...before.keys()]).map((file) => [file, stampOf(file)]));
    this.stamps = now;
    this.#durationsMs = [...this.#durationsMs.slice(-2), performance.now() - startedAtMs];
    this.restsUntilMs = performance.now() + Math.min(...this.#durationsMs) * REST_FACTOR;
    return [...new Set([...now.keys(), ...before.keys()])].filter((file) => before.get(file) !== now.get(file));
  }
}

export class Saves {
  readonly #files = new Watched();
  readonly #folders: Watched[];

  constructor(folders: string[]) {
    this.#folders = folders.map((folder) => new Watched(() => siteFilesIn(folder)));
  }

  get files(): string[] {
    return [...this.#files.stamps.keys()];
  }

  /** Watches these files from now on, and no others. A new one that was saved after `readAtMs` counts as saved. */
  follow(files: string[], readAtMs = Infinity): void {
    const known = this.#files.stamps;
    const firstStamp = (file: string): string =>
      (statOf(file)?.ctimeMs ?? 0) > readAtMs - CLOCK_SLACK_MS ? 'outdated' : stampOf(file);
    this.#files.stamps = new Map(
      files.map((each) => path.resolve(each)).map((file) => [file, known.get(file) ?? firstStamp(file)]),
    );
  }

  /** Calls `onBegin` when a save begins, and resolves with its files when it is over. Rejects if it is aborted. */
  async next(signal: AbortSignal, onBegin: () => void = () => {}): Promise<string[]> {
    const [saved, busy] = [new Set<string>(), new Set<Watched>()];
    let quietAtMs = Infinity;
    for (;;) {
      await sleep(LOOK_EVERY_MS, undefined, { signal });
      const nowMs = performance.now();
      for (const watched of [this.#files, ...this.#folders]) {
        // What is being saved gets a last look before it counts as quiet.
        const isDue = nowMs >= watched.restsUntilMs || (busy.has(watched) && nowMs >= quietAtMs);
        // A file that is watched by itself is not counted again with its folder.
        const isOwn = (file: string): boolean => watched === this.#files || !this.#files.stamps.has(file);
        const changed = isDue ? watched.look().filter(isOwn) : [];
        if (changed.length === 0) continue;
        if (busy.size === 0) onBegin();
        busy.add(watched);
        for (const file of changed) saved.add(file);
        quietAtMs = performance.now() + this.#quietMsAfter([...saved]);
      }
      if (nowMs >= quietAtMs) return [...saved];
    }
  }

  #quietMsAfter(saved: string[]): number {
    const stamps = saved.map((file) => this.#files.stamps.get(file));
    if (stamps.includes(EMPTY) || stamps.includes(GONE)) return QUIET_MS.emptied;
    return stamps.includes(undefined) ? QUIET_MS.folder : QUIET_MS.file;
  }
}
