// Fetches what the project's sources could do to a page. The run has read and stored them before its first page.
import { CheckCssError } from '../../../contracts/errors.ts';
import { runKeys } from '../../../contracts/results/run-keys.ts';
import type { Store } from '../../../contracts/store.ts';
import type { SourceIndex } from '../../../evidence/sources/source-index.ts';
import { readSourceFacts } from '../../../store/read-stored.ts';
import type { Artifact } from '../../../cache/run-cache.ts';
import type { GatherContext } from '../context.ts';

const SOURCE_INDEX: Artifact<Promise<SourceIndex>> = { name: 'source-index' };
/** That of a large project, since the size is not known before it is read. */
const INDEX_BYTES = 32 * 2 ** 20;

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
export async function gatherSources(
  sourcesId: string | undefined,
  { cache, store }: GatherContext,
): Promise<SourceIndex | undefined> {
  return sourcesId === undefined ? undefined : cache.get(SOURCE_INDEX, sourcesId, INDEX_BYTES, () => readIndex(store));
}
