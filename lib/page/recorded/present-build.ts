// A recording may be of an older build than the audited one. Its stylesheets then have other hashes in their names, and
// the classes of its CSS modules may have too.
import type { Artifact } from '../../cache/run-cache.ts';
import type { Resource } from '../../browser/traffic.ts';
import type { RecordedState } from '../../contracts/recording.ts';
import { hasContentHash, likenessOf } from '../../css/hashed-file-names.ts';
import { pairRehashed, withoutHashes } from '../../css/hashed-names.ts';
import type { GatherContext } from '../gather/context.ts';
import { contentTypeOf, fetchFile, hasArrived, nameOfFile, readResource, textOf } from '../gather/files/files.ts';

const HASHED_NAMES: Artifact<string[]> = { name: 'hashed-names' };

const fileNameOf = (url: string): string => nameOfFile(url).replace(/.*\//, '');
const folderOf = (url: string): string => nameOfFile(url).replace(/[^/]*$/, '');

/** Maps each linked stylesheet that the present build lacks to the one that it has in its place, if just one fits. */
export function successorsOf(linked: string[], present: string[]): Map<string, string> {
  const without = (urls: string[], others: string[]): string[] =>
    [...new Set(urls)].filter((url) => !others.some((other) => nameOfFile(other) === nameOfFile(url)));
  const [gone, added] = [without(linked, present), without(present, linked)];
  const fits = (old: string, current: string): boolean =>
    folderOf(old) === folderOf(current) &&
    [old, current].some((url) => hasContentHash(fileNameOf(url))) &&
    likenessOf(fileNameOf(old), fileNameOf(current)) !== undefined;
  return new Map(
    gone.flatMap((old): [string, string][] => {
      const [successor, ...others] = added.filter((current) => fits(old, current));
      if (!successor || others.length > 0) return [];
      return gone.filter((each) => fits(each, successor)).length === 1 ? [[old, successor]] : [];
    }),
  );
}

/** The stylesheets with a hash in their names that the site no longer has. Many answer with their home page. */
export function lostStylesheets(resources: readonly Resource[]): string[] {
  const isLost = (resource: Resource): boolean =>
    [404, 410].includes(resource.httpStatus ?? 0) || (hasArrived(resource) && contentTypeOf(resource).includes('html'));
  return resources.flatMap((each) =>
    each.type === 'stylesheet' && isLost(each) && hasContentHash(fileNameOf(each.url)) ? [each.url] : [],
  );
}

/** The stylesheets that a page of the run names in its HTML as served. */
export async function stylesheetsNamedBy(pageUrl: string, context: GatherContext): Promise<string[]> {
  const file = await fetchFile(pageUrl, context);
  if ('why' in file) return [];
  const addresses = [...textOf(file).matchAll(/\bhref\s*=\s*["']?([^\s"'<>]+\.css)\b/gi)];
  return addresses.flatMap(([, address = '']) => URL.parse(address, file.url)?.href ?? []);
}

const isHashed = (name: string): boolean => withoutHashes(name) !== name;

/** Its classes and attributes with a hash, spelled `.name` and `[name`. */
function hashedNamesOf({ nodes }: RecordedState): Set<string> {
  const names = nodes
    .flatMap((node) => ('tag' in node && node.attributes) || [])
    .flatMap(([name, value]) => (name === 'class' ? value.split(/\s+/).map((each) => `.${each}`) : [`[${name}`]));
  return new Set([...new Set(names)].filter(isHashed));
}

/** The state's classes and scope marks that its stylesheets now spell with another hash. */
export async function rehashedNames(state: RecordedState, context: GatherContext): Promise<string[]> {
  const own = hashedNamesOf(state);
  if (own.size === 0) return [];
  const namesIn = (text: string): string[] => [...new Set(text.match(/[.[][a-z_][\w-]*/gi))].filter(isHashed);
  const loaded = context.page.resources.filter((each) => each.type === 'stylesheet' && hasArrived(each));
  const files = await Promise.all(loaded.map((each) => readResource(each, context)));
  const linked = files.flatMap((file) =>
    'why' in file ? [] : context.cache.derive(HASHED_NAMES, file, () => namesIn(textOf(file))),
  );
  const inline = state.nodes.flatMap((node) => ('tag' in node ? [node.css ?? '', node.addedCss ?? ''] : []));
  const styled = new Set([...linked, ...[...inline, ...(state.sheets ?? [])].flatMap(namesIn)]);
  const gone = [...own].filter((name) => !styled.has(name));
  const added = linked.filter((name) => !own.has(name));
  return [...pairRehashed(gone, added).values()].map((name) => name.slice(1));
}
