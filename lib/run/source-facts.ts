// How the facts of a project's sources reach a run's store: from the files, or packed into a request.
import { promisify } from 'node:util';
import { brotliCompress, brotliDecompress, constants } from 'node:zlib';
import { writeJson } from '../codecs/index.ts';
import { CheckCssError } from '../contracts/errors.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import { MAX_PACKED_FACTS_LENGTH, type SourceFacts } from '../contracts/results/source-facts.ts';
import type { Store } from '../contracts/store.ts';
import { shellWord } from '../text/shell-word.ts';
import type { SourceReading } from './read-sources.ts';
import { parseSourceFacts, readSourceFacts } from '../store/read-stored.ts';
import { jobOf } from '../jobs/index.ts';

/** @limit service `--remote` sources, unpacked: {MAX_UNPACKED_BYTES}. */
const MAX_UNPACKED_BYTES = 32 * 2 ** 20;
/** Facts that do not fit into a request keep fewer places of each name. The verdicts need only the first. */
const PLACES_TO_TRY = [Infinity, 10, 1];

export function hasSources(request: CheckedRequest): boolean {
  return jobOf(request).readsSources && (request.sources.length > 0 || request.sourceFacts !== undefined);
}

/** The facts as a request's `sourceFacts`: JSON, compressed with Brotli, in base64. */
export async function packSourceFacts(facts: SourceFacts): Promise<string> {
  for (const maxPlaces of PLACES_TO_TRY) {
    const groups = facts.groups.map((group) => ({
      ...group,
      names: group.names.map((name) => name.with(4, name[4].slice(0, 2 * maxPlaces))),
    }));
    const json = Buffer.from(writeJson({ ...facts, groups }));
    if (json.length > MAX_UNPACKED_BYTES) continue;
    const packed = await promisify(brotliCompress)(json, { params: { [constants.BROTLI_PARAM_QUALITY]: 5 } });
    if (packed.toString('base64').length <= MAX_PACKED_FACTS_LENGTH) return packed.toString('base64');
  }
  throw new CheckCssError(
    'source-unreadable',
    `The sources hold too many names to send to a service. Leave data and libraries out with --source ${shellWord('!PATH')}, or audit without --remote.`,
  );
}

/** The checked JSON of packed facts. */
export async function unpackSourceFacts(packed: string): Promise<string> {
  try {
    const json = await promisify(brotliDecompress)(Buffer.from(packed, 'base64'), {
      maxOutputLength: MAX_UNPACKED_BYTES,
    });
    return writeJson(await parseSourceFacts(json));
  } catch (cause) {
    const message = 'sourceFacts: cannot be unpacked. Let check-css --remote URL --source DIR make it.';
    throw new CheckCssError('invalid-request', message, { cause });
  }
}

/** The JSON for a run's store. A resumed run keeps the facts that its first pages were judged on. */
export async function sourceFactsJson(
  request: CheckedRequest,
  store: Store,
  reading: SourceReading,
): Promise<string | undefined> {
  if (!hasSources(request)) return undefined;
  const stored = request.resume ? await readSourceFacts(store) : undefined;
  if (stored) return writeJson(stored);
  if (request.sourceFacts !== undefined) return unpackSourceFacts(request.sourceFacts);
  const { readSources } = await import('./read-sources.ts');
  return writeJson(await readSources(request, reading));
}
