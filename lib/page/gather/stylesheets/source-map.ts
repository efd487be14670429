import { type MappedRules, sourceMapAddress, withOriginals } from '../../../css/source-map.ts';
import { isActingUrl } from '../../../urls/acting-url.ts';
import type { GatherContext } from '../context.ts';
import { fetchFile, nameOfFile, textOf } from '../files/files.ts';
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
  const address = sourceMapHeader ?? sourceMapAddress(text);
  // Sass leaves the `#` of a colour as it is in an embedded map, where it starts no fragment.
  const escaped = address?.startsWith('data:') ? address.replaceAll('#', '%23') : address;
  const url = escaped === undefined ? undefined : URL.parse(escaped, baseUrl)?.href;
  if (!url || (url.startsWith('file:') && !baseUrl.startsWith('file:'))) return unmapped;
  if (url.startsWith('http') && isActingUrl(new URL(url))) return unmapped;
  // The page does not ask for a map. Only one that is named after its stylesheet is as safe to ask for as that.
  const isOwnMap = nameOfFile(url) === `${nameOfFile(baseUrl)}.map`;
  const open = await fetchFile(url, { ...context, isAnonymous: true });
  const file = 'why' in open && open.why === 'refused' && isOwnMap ? await fetchFile(url, context) : open;
  if ('why' in file) return unmapped;
  const mapUrl = nameOfFile(url.startsWith('data:') ? baseUrl : file.url);
  const mapText = textOf(file);
  const mapped = await withOriginals(unmapped, mapText, mapUrl).catch(() => undefined);
  if (!mapped || !hasKeepComment(mapText)) return mapped ?? unmapped;
  return { ...mapped, keptStarts: await keptStartsOf(mapped, mapText, mapUrl) };
}
