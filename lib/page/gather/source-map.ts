import { type MappedRules, sourceMapAddress, withOriginals } from '../../css/source-map.ts';
import type { GatherContext } from './context.ts';
import { fetchFile, nameOfFile, textOf } from './files.ts';
import type { LoadedStylesheet } from './load-stylesheet.ts';

/** The rules with their original places. Source maps are often not deployed, so a missing or broken one is ignored. */
export async function gatherMappedRules(
  { text, baseUrl, sourceMapHeader, analysis }: LoadedStylesheet,
  context: GatherContext,
): Promise<MappedRules> {
  const unmapped = { rules: analysis.rules, definitions: analysis.definitions };
  const address = sourceMapHeader ?? sourceMapAddress(text);
  const url = address === undefined ? undefined : URL.parse(address, baseUrl)?.href;
  if (!url || (url.startsWith('file:') && !baseUrl.startsWith('file:'))) return unmapped;
  const file = await fetchFile(url, context);
  if ('why' in file) return unmapped;
  const mapUrl = nameOfFile(url.startsWith('data:') ? baseUrl : file.url);
  return withOriginals(unmapped, textOf(file), mapUrl).catch(() => unmapped);
}
