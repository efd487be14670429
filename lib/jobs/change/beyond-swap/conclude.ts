// Says how a swapped build differs from the site in what a swap cannot try.
import { groupBy } from '../../../collections/maps.ts';
import { nameOfSwap, type Swap } from '../../../contracts/request/swap.ts';
import type { BuildDifference, ListedEdit, UntestedEdit } from '../../../contracts/results/change.ts';
import type { Notice } from '../../../contracts/results/notice.ts';
import type { Store } from '../../../contracts/store.ts';
import { pairRehashed } from '../../../css/hashed-names.ts';
import { withoutMapComments } from '../../../css/source-map.ts';
import { readStylesheet } from '../../../store/read-stored.ts';
import { firstOf } from '../../../text/first-of.ts';
import type { ChangeSummary } from '../merge.ts';
import { fitsAnySwap } from '../pairing.ts';
import { wholeFileEdit } from '../untested-wording.ts';

const NAMED_COUNT = 2;

/** Another script alone keeps no swap from being believed. */
type NotedKind = Exclude<BuildDifference['kind'], 'other-script'>;

/** Undefined where this difference is harmless. */
const WORDS: Record<NotedKind, (folder: string, urls: string, strays: string) => string | undefined> = {
  'lacks-stylesheet': (folder, urls, strays) =>
    strays ? `${folder} lacks ${urls}, and no page loads its ${strays}.` : undefined,
  'styles-in-page': (folder, urls) => `${folder} has other styles inside the HTML of ${urls}.`,
  'classes-in-page': (folder, urls) => `${folder} has other class names in the HTML of ${urls}.`,
  'links-in-page': (folder, urls) => `${folder} links other stylesheets from ${urls}.`,
  'styles-in-script': (folder, urls) => `Scripts put styles into the pages, and ${folder} has another ${urls}.`,
};

/** The files of folders that replaced nothing. `site.css` beside a `site.min.css` that did is none. */
export function strayFiles(swaps: Swap[], { pairs }: Pick<ChangeSummary, 'pairs'>): Swap[] {
  const used = new Set(pairs.flatMap(({ swap }) => swaps[swap] ?? []));
  const usedPaths = new Set([...used].map(nameOfSwap));
  const hasUsedTwin = (path: string): boolean =>
    [path.replace(/\.min\.css$/i, '.css'), path.replace(/\.css$/i, '.min.css')].some((twin) => usedPaths.has(twin));
  return swaps.filter((swap) => swap.folder !== undefined && !used.has(swap) && !hasUsedTwin(nameOfSwap(swap)));
}

function rehashedNotices(edits: ListedEdit[]): Notice[] {
  const selectors = (kind: ListedEdit['edit']): string[] =>
    edits.flatMap(({ edit, selector }) => (edit === kind ? [selector] : []));
  const [first] = [...pairRehashed(selectors('removed'), selectors('added'))].filter(([now, before]) => now !== before);
  if (!first) return [];
  const message = `The new CSS has other hashes in its names, as ${first[0]} for ${first[1]}, and the pages have the old ones.`;
  return [{ code: 'other-hashes', message }];
}

export function beyondSwap(swaps: Swap[], summary: ChangeSummary, edits: ListedEdit[]): Notice[] {
  if (swaps.length === 0) return [];
  const groups = groupBy(summary.buildDifferences, ({ kind, folder }) => `${kind} ${folder}`);
  const strays = strayFiles(swaps, summary);
  const notices = [...groups.values()].flatMap((group) => {
    const { kind, folder } = group[0] as BuildDifference;
    if (kind === 'other-script') return [];
    // Only the first of a kind are kept, so the rest cannot be counted.
    const urls = group.slice(0, NAMED_COUNT).map(({ url }) => URL.parse(url)?.pathname ?? url);
    const files = strays.filter((swap) => swap.folder === folder).map(({ stylesheet }) => stylesheet);
    const message = WORDS[kind](
      folder,
      urls.join(', ') + (group.length > NAMED_COUNT ? ' and more' : ''),
      firstOf(files, NAMED_COUNT),
    );
    return message === undefined ? [] : [{ code: kind, message }];
  });
  return [...notices, ...rehashedNotices(edits)];
}

/**
 * A file that no page has loaded, but that a script can load, is one untested edit if it differs. Without
 * `lateIds`, the pages' scripts were not all read, and may load any.
 */
export async function editedLateFiles(
  strays: Swap[],
  lateIds: string[] | undefined,
  store: Store,
): Promise<UntestedEdit[]> {
  const late: { url: string; text: string }[] = [];
  for (const id of strays.length > 0 ? (lateIds ?? []) : []) {
    const { url, text } = await readStylesheet(store, id);
    if (url !== null) late.push({ url, text: withoutMapComments(text) });
  }
  return strays.flatMap((swap): UntestedEdit[] => {
    const versions = late.filter(({ url }) => fitsAnySwap([swap], url));
    if ((lateIds && versions.length === 0) || versions.some(({ text }) => text === withoutMapComments(swap.text)))
      return [];
    return [wholeFileEdit(nameOfSwap(swap), 'edited')];
  });
}
