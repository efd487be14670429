// Fetches the source map of a stylesheet or a script.
import { isActingUrl } from '../../../urls/acting-url.ts';
import type { GatherContext } from '../context.ts';
import { type FetchedFile, fetchFile, nameOfFile, textOf } from './files.ts';

export const sourceMapHeaderOf = ({ headers }: Pick<FetchedFile, 'headers'>): string | undefined =>
  (headers.sourcemap ?? headers['x-sourcemap'])?.toString();

/** `address` is as the file at `baseUrl` writes it. Undefined if the map is missing, or not ours to ask for. */
export async function fetchSourceMap(
  address: string | undefined,
  baseUrl: string,
  context: GatherContext,
): Promise<{ mapUrl: string; mapText: string } | undefined> {
  // Sass leaves the `#` of a colour as it is in an embedded map, where it starts no fragment.
  const escaped = address?.startsWith('data:') ? address.replaceAll('#', '%23') : address;
  const url = escaped === undefined ? undefined : URL.parse(escaped, baseUrl)?.href;
  if (!url || (url.startsWith('file:') && !baseUrl.startsWith('file:'))) return undefined;
  if (url.startsWith('http') && isActingUrl(new URL(url))) return undefined;
  // The page does not ask for a map. Only one that is named after its file is as safe to ask for as that.
  const isOwnMap = nameOfFile(url) === `${nameOfFile(baseUrl)}.map`;
  const open = await fetchFile(url, { ...context, isAnonymous: true });
  const file = 'why' in open && open.why === 'refused' && isOwnMap ? await fetchFile(url, context) : open;
  if ('why' in file) return undefined;
  return { mapUrl: nameOfFile(url.startsWith('data:') ? baseUrl : file.url), mapText: textOf(file) };
}
