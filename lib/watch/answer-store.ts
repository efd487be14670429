// The folder in which a watch's runs take place. Each run empties it, but for the stylesheets, which the results of
// earlier runs still need. Only a finished run is copied to the user's folder.
import { runKeys } from '../contracts/results/run-keys.ts';
import type { Store } from '../contracts/store.ts';
import { withSaveSignal } from '../report/formats/html/document.ts';
import { openRunFolder, type RunFolder } from '../run/run-folder.ts';

/** A stylesheet that so many answers have not asked for is removed. */
const MAX_IDLE_ROUNDS = 10;
const STYLESHEETS = runKeys.stylesheet('').replace(/[^/]*$/, '');

async function keysOf(store: Store): Promise<string[]> {
  const keys: string[] = [];
  for await (const key of store.list(runKeys.folder)) keys.push(key);
  return keys;
}

/** An open report notices its new width. See `report/viewer/follow-saves.ts`. */
const signalPicture = (): string =>
  `<svg xmlns="http://www.w3.org/2000/svg" width="${1 + (Date.now() % 1_000_000)}" height="1"/>`;

export interface AnswerStore extends RunFolder {
  /** Replaces the run in `target`, whose HTML report is there at all times. */
  copyTo(target: Store): Promise<void>;
  /** The stylesheets of the first round stay, since the pages of a login are seen only then. */
  endRound(): Promise<void>;
}

export async function openAnswerStore(): Promise<AnswerStore> {
  const { store: files, release } = await openRunFolder(undefined);
  const lastUse = new Map<string, number>();
  const usedInRun = new Set<string>();
  let round = 0;
  function use(key: string): string {
    if (!key.startsWith(STYLESHEETS)) return key;
    usedInRun.add(key);
    if (lastUse.get(key) !== 0) lastUse.set(key, round);
    return key;
  }

  const store: Store = {
    put: (key, content) => files.put(use(key), content),
    putIfAbsent: (key, content) => files.putIfAbsent(use(key), content),
    get: (key) => files.get(use(key)),
    has: (key) => files.has(use(key)),
    list: (folder) => files.list(folder),
    async remove(keyOrFolder) {
      if (keyOrFolder !== runKeys.folder) return files.remove(keyOrFolder);
      usedInRun.clear();
      const stale = (await keysOf(files)).filter((key) => !key.startsWith(STYLESHEETS));
      await Promise.all(stale.map((key) => files.remove(key)));
    },
  };

  return {
    store,
    release,
    async copyTo(target) {
      const keys = (await keysOf(files)).filter((key) => !key.startsWith(STYLESHEETS) || usedInRun.has(key));
      // A run without `report.json` counts as unfinished, so it goes first and comes last.
      await target.remove(runKeys.report);
      const wanted = new Set([...keys, runKeys.saveSignal]);
      const stale = (await keysOf(target)).filter((key) => !wanted.has(key));
      for (const key of keys) await target.put(key, (await files.get(key)) ?? '');
      const html = (await files.get(runKeys.htmlReport)) ?? new Uint8Array();
      await target.put(runKeys.htmlReport, await withSaveSignal(html, runKeys.saveSignal));
      for (const key of stale) await target.remove(key);
      await target.put(runKeys.report, (await files.get(runKeys.report)) ?? '');
      await target.put(runKeys.saveSignal, signalPicture());
    },
    async endRound() {
      for (const [key, usedInRound] of lastUse) {
        if (usedInRound === 0 || usedInRound > round - MAX_IDLE_ROUNDS) continue;
        lastUse.delete(key);
        await files.remove(key);
      }
      round++;
    },
  };
}
