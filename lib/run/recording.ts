// How the states of recordings reach a run's store: from their folders, or packed into a request.
import { writeJson } from '../codecs/index.ts';
import type { Invocation } from '../contracts/invocation.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import { type OpenRecording, recordingIndexSchema } from '../contracts/results/run-recording.ts';
import type { Store } from '../contracts/store.ts';
import { folderStore } from '../store/folder-store.ts';
import { readStored } from '../store/read-stored.ts';
import { forEachConcurrently } from '../collections/concurrently.ts';

const STATES_WRITTEN_AT_ONCE = 16;

/** Undefined if the request has none. A resumed run keeps the states that its first pages were audited with. */
export async function openRecording(
  { recordings, packedRecording, resume, path }: CheckedRequest,
  { store }: Invocation = {},
): Promise<OpenRecording | undefined> {
  const earlier = resume ? (store ?? (path === undefined ? undefined : folderStore(path))) : undefined;
  const index = earlier && (await readStored(earlier, runKeys.recordingIndex, recordingIndexSchema));
  if (index) return { index, async *states() {} };
  if (packedRecording) return (await import('./packed-recording.ts')).unpackRecording(packedRecording);
  return recordings.length > 0 ? (await import('./read-recordings.ts')).readRecordings(recordings) : undefined;
}

/** The index comes last, so a store that has it has every state. */
export async function storeRecording(store: Store, recording: OpenRecording, signal?: AbortSignal): Promise<void> {
  await forEachConcurrently(recording.states(), { concurrency: STATES_WRITTEN_AT_ONCE, signal }, ({ id, bytes }) =>
    store.put(runKeys.state(id), bytes),
  );
  if (!signal?.aborted) await store.put(runKeys.recordingIndex, writeJson(recording.index));
}
