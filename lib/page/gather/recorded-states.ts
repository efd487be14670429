// Finds a page's recorded states. The run has stored them before its first page.
import type { Artifact, RunCache } from '../../cache/run-cache.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import type { RecordedState } from '../../contracts/recording.ts';
import { maskedUrlOf, type PageRequest } from '../../contracts/request/page-request.ts';
import { runKeys } from '../../contracts/results/run-keys.ts';
import { recordingIndexSchema } from '../../contracts/results/run-recording.ts';
import type { Store } from '../../contracts/store.ts';
import { type PlacedState, type RecordedPages, recordedPagesOf, statesOfPage } from '../../discover/recorded-pages.ts';
import { expandState } from '../../record/expand-state.ts';
import { parseStateFile } from '../../record/state-file.ts';
import { readRequired } from '../../store/read-stored.ts';

const RECORDED_PAGES: Artifact<Promise<RecordedPages>> = { name: 'recorded-pages' };
/** That of a large suite, since the size is not known before it is read. */
const INDEX_BYTES = 4 * 2 ** 20;

export interface RecordedPageState extends PlacedState {
  /** With its addresses as they were recorded. Throws if it is damaged. */
  read(): Promise<RecordedState>;
}

/** `finalUrl` is where the page landed, if it was loaded. */
export async function recordedStatesOf(
  request: Pick<PageRequest, 'url' | 'maskedUrl' | 'recording'>,
  { store, cache }: { store?: Store; cache: RunCache },
  finalUrl?: string,
): Promise<RecordedPageState[]> {
  const { recording } = request;
  if (!recording) return [];
  if (!store) throw new CheckCssError('invalid-request', 'A page with a recording needs the store of its run.');
  const pages = await cache.get(RECORDED_PAGES, recording.id, INDEX_BYTES, async () =>
    recordedPagesOf(await readRequired(store, runKeys.recordingIndex, recordingIndexSchema), recording),
  );
  return statesOfPage(pages, maskedUrlOf(request), finalUrl).map((state) => ({
    ...state,
    read: async () =>
      expandState(parseStateFile((await store.get(runKeys.state(state.id))) ?? new Uint8Array(), state.file)),
  }));
}
