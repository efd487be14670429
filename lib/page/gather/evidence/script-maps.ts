// Says where quoted code was written, by its script's source map. Only the place is taken from a map: its sources hold
// comments and dead code, in which a secret may stand that the built script does not have.
import type { Artifact } from '../../../cache/run-cache.ts';
import { groupBy } from '../../../collections/maps.ts';
import type { Evidence } from '../../../contracts/results/verdict.ts';
import { digest } from '../../../text/digest.ts';
import { type GatherContext, offTheClock } from '../context.ts';
import { fetchBatches } from '../files/fetch-batches.ts';
import { type FetchedFile, nameOfFile, textOf } from '../files/files.ts';
import { fetchSourceMap, sourceMapHeaderOf } from '../files/source-map-file.ts';

type OriginalFinder = (line: number, column: number) => Evidence['original'];

/** A decoded map weighs about this many times as much as its script. */
const MAP_BYTES_PER_SCRIPT_BYTE = 20;
const MAX_SOURCE_LENGTH = 2000;
/** The comment ends the script. One further up is in a string, or belongs to a part that was bundled. */
const MAP_COMMENT = /^sourceMappingURL=([^\s'"`*]+)\s*(\*\/\s*)?(\/\/.*\s*)?$/;

/** A map that could not be had is remembered too, so that a server is asked once. */
const SCRIPT_MAP: Artifact<Promise<OriginalFinder | undefined>> = { name: 'script-map' };
const MAP_LINK: Artifact<{ address: string; key: string } | undefined> = { name: 'script-map-link' };

function mapLinkOf(script: FetchedFile): { address: string; key: string } | undefined {
  const code = textOf(script);
  const address = sourceMapHeaderOf(script) ?? MAP_COMMENT.exec(code.slice(code.lastIndexOf('sourceMappingURL=')))?.[1];
  return address === undefined ? undefined : { address, key: `${script.url} ${digest(address)}` };
}

async function readMap(
  address: string,
  scriptUrl: string,
  context: GatherContext,
): Promise<OriginalFinder | undefined> {
  const file = await fetchSourceMap(address, scriptUrl, context);
  if (!file) return undefined;
  const { AnyMap, originalPositionFor } = await import('@jridgewell/trace-mapping');
  const map = new AnyMap(file.mapText.slice(file.mapText.indexOf('{')), file.mapUrl);
  map.sourcesContent = undefined;
  return (line, column) => {
    try {
      const found = originalPositionFor(map, { line, column: column - 1 });
      if (!found.source || found.source.length > MAX_SOURCE_LENGTH) return undefined;
      return Number.isInteger(found.line) && found.line > 0
        ? { source: nameOfFile(found.source), line: found.line }
        : undefined;
    } catch {
      // Broken mappings show only at a look-up.
      return undefined;
    }
  };
}

/** Maps are often not deployed, so a missing or broken one is ignored. */
async function finderOf(script: FetchedFile, context: GatherContext): Promise<OriginalFinder | undefined> {
  const { cache } = context;
  const link = cache.derive(MAP_LINK, script, () => mapLinkOf(script));
  if (!link) return undefined;
  return cache.get(SCRIPT_MAP, link.key, script.body.length * MAP_BYTES_PER_SCRIPT_BYTE, () =>
    readMap(link.address, script.url, context).catch(() => undefined),
  );
}

/** Reads the maps of the scripts that are quoted, and no others. Returns what adds the original place to a quote. */
export async function gatherOriginals(
  quotes: Evidence[],
  scripts: FetchedFile[],
  context: GatherContext,
): Promise<(evidence: Evidence) => Evidence> {
  const quoted = new Set(quotes.flatMap(({ file, column }) => (column === undefined ? [] : file)));
  const finders = new Map<string, OriginalFinder | undefined>();
  // Scripts that differ only in their query have one name, which does not say whose map is meant.
  const wanted = [...groupBy(scripts, ({ url }) => nameOfFile(url))].flatMap(([name, [script, ...others]]) =>
    script && quoted.has(name) && others.every(({ url }) => url === script.url) ? script : [],
  );
  const read = async (script: FetchedFile): Promise<void> => {
    finders.set(nameOfFile(script.url), await finderOf(script, context));
  };
  for (const batch of fetchBatches(wanted)) await offTheClock(context, () => Promise.all(batch.map(read)));
  return (evidence) => {
    const original = evidence.column && finders.get(evidence.file)?.(evidence.line, evidence.column);
    return original ? { ...evidence, original } : evidence;
  };
}
