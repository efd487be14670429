// Fetches what the project's sources could do to a page. The run has read and stored them before its first page.
import { LRUCache } from 'lru-cache';
import { CheckCssError } from '../../../contracts/errors.ts';
import { runKeys } from '../../../contracts/results/run-keys.ts';
import type { Store } from '../../../contracts/store.ts';
import type { SourceIndex } from '../../../evidence/sources/source-index.ts';
import { readSourceFacts } from '../../../store/read-stored.ts';
import type { GatherContext } from '../context.ts';

/** An index may take hundreds of megabytes, so a service that has gone quiet lets go of them. */
const indexesById = new LRUCache<string, Promise<SourceIndex>>({
  max: 4,
  ttl: 300_000,
  ttlAutopurge: true,
  updateAgeOnGet: true,
});

async function readIndex(store: Store | undefined): Promise<SourceIndex> {
  const [facts, { indexSources }] = await Promise.all([
    store && readSourceFacts(store),
    import('../../../evidence/sources/source-index.ts'),
  ]);
  if (facts) return indexSources(facts);
  // To judge without them would call live CSS unused.
  throw new CheckCssError('run-unreadable', `The run's ${runKeys.sources} is missing, so run the audit again.`);
}

/** Undefined if the run has no sources. */
export async function gatherSources({ request, store }: GatherContext): Promise<SourceIndex | undefined> {
  const { sourcesId } = request;
  if (sourcesId === undefined) return undefined;
  const cached = indexesById.get(sourcesId);
  if (cached) return cached;
  const index = readIndex(store);
  indexesById.set(sourcesId, index);
  index.catch(() => indexesById.delete(sourcesId));
  return index;
}
