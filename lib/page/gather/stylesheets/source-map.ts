import { type MappedRules, sourceMapAddress, withOriginals } from '../../../css/source-map.ts';
import { isActingUrl } from '../../../urls/acting-url.ts';
import type { GatherContext } from '../context.ts';
import { fetchFile, nameOfFile, textOf } from '../files/files.ts';
import type { LoadedStylesheet } from './load-stylesheet.ts';

/** The rules with their original places. Source maps are often not deployed, so a missing or broken one is ignored. */
export async function gatherMappedRules(
  { text, baseUrl, sourceMapHeader, analysis }: LoadedStylesheet,
  context: GatherContext,
): Promise<MappedRules> {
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
  return withOriginals(unmapped, textOf(file), mapUrl).catch(() => unmapped);
}
