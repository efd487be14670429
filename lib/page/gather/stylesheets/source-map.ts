import { type MappedRules, sourceMapAddress, withOriginals } from '../../../css/source-map.ts';
import type { GatherContext } from '../context.ts';
import { fetchSourceMap } from '../files/source-map-file.ts';
import type { LoadedStylesheet } from './load-stylesheet.ts';
import { hasKeepComment, keptFinder } from '../../../css/keep-comments.ts';
import type { Stylesheet } from '../../../contracts/results/stylesheet.ts';

/** A build may strip the comments that keep a rule, but the sources in its map still have them. */
async function keptStartsOf({ rules, definitions }: MappedRules, mapText: string, mapUrl: string): Promise<number[]> {
  const { AnyMap, sourceContentFor } = await import('@jridgewell/trace-mapping');
  const map = new AnyMap(mapText.slice(mapText.indexOf('{')), mapUrl);
  const finders = new Map(
    map.resolvedSources.map((source) => [source, keptFinder(sourceContentFor(map, source) ?? '', source)]),
  );
  return [...rules, ...definitions].flatMap(({ start, original }) =>
    original && finders.get(original.source)?.(original) ? [start] : [],
  );
}

/** The rules with their original places. Source maps are often not deployed, so a missing or broken one is ignored. */
export async function gatherMappedRules(
  { text, baseUrl, sourceMapHeader, analysis }: LoadedStylesheet,
  context: GatherContext,
): Promise<MappedRules & Pick<Stylesheet, 'keptStarts'>> {
  const unmapped = { rules: analysis.rules, definitions: analysis.definitions };
  const file = await fetchSourceMap(sourceMapHeader ?? sourceMapAddress(text), baseUrl, context);
  if (!file) return unmapped;
  const { mapText, mapUrl } = file;
  const mapped = await withOriginals(unmapped, mapText, mapUrl).catch(() => undefined);
  if (!mapped || !hasKeepComment(mapText)) return mapped ?? unmapped;
  return { ...mapped, keptStarts: await keptStartsOf(mapped, mapText, mapUrl) };
}
