// Joins the folders of `--recording` into a run's one recording.
import { groupBy } from '../collections/maps.ts';
import { checkInput } from '../contracts/input-problems.ts';
import type { Notice } from '../contracts/results/notice.ts';
import { FORMAT_VERSION } from '../contracts/results/page-result.ts';
import { type OpenRecording, recordingIndexSchema } from '../contracts/results/run-recording.ts';
import { type ListedState, type LostState, readRecording, readStateBytes } from '../record/read-recording.ts';
import { countOf } from '../text/figures.ts';

const MAX_NAMED_LOSSES = 20;

/** Where no state says which site was recorded, it is the one with the most states. */
function sitesOf(states: ListedState[]): string[] {
  const sites = new Set(states.flatMap(({ site }) => site ?? []));
  if (sites.size > 0) return [...sites];
  const byOrigin = groupBy(states, ({ url }) => new URL(url).origin);
  const [most] = [...byOrigin].sort(([, a], [, b]) => b.length - a.length);
  return most ? [most[0]] : [];
}

function gapsOf(lost: LostState[]): Notice[] {
  const gaps = lost.map(({ kind, url, message }): Notice => ({
    code: kind === 'damaged' ? 'recording-damaged' : 'state-dropped',
    message: url === undefined ? message : `${url}: ${message}`,
  }));
  const [next, ...others] = gaps.splice(MAX_NAMED_LOSSES);
  const message = `The recording has lost ${countOf(others.length + 1, 'more state')}.`;
  return next ? [...gaps, { code: next.code, message }] : gaps;
}

export async function readRecordings(folders: string[]): Promise<OpenRecording> {
  const { pages, lost } = await readRecording(folders);
  const states = [...pages.values()].flat();
  const index = { formatVersion: FORMAT_VERSION, sites: sitesOf(states), states, gaps: gapsOf(lost) };
  return {
    index: checkInput(recordingIndexSchema, index),
    async *states() {
      // A file that has gone since it was listed is found damaged by its page, which names it.
      for (const { id, file } of states) yield { id, bytes: await readStateBytes(file).catch(() => new Uint8Array()) };
    },
  };
}
