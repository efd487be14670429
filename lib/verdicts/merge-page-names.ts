import type { PageNames } from '../contracts/results/page-names.ts';

/**
 * Ids are mostly a page's own, such as the anchors of its headings, so they would grow with the site.
 * @limit css Ids in a run: {MAX_IDS}, then every id counts as found on another page.
 */
const MAX_IDS = 20_000;
const MAX_UNEXPLAINED_CLASSES = 20_000;

/** The names of several pages or snapshots together. The order and the grouping do not matter. */
export function mergePageNames(all: PageNames[]): PageNames {
  const firm = new Set(all.flatMap(({ names }) => names));
  const guessed = new Set(all.flatMap(({ guessedNames }) => guessedNames).filter((key) => !firm.has(key)));
  const isId = (key: string): boolean => key.startsWith('id ');
  const hasAnyId = all.some((each) => each.hasAnyId) || [...firm, ...guessed].filter(isId).length > MAX_IDS;
  const listed = (keys: Set<string>): string[] => [...keys].filter((key) => !hasAnyId || !isId(key)).sort();
  const unexplained = [...new Set(all.flatMap(({ unexplainedClasses = [] }) => unexplainedClasses))].sort();
  const [readScripts, unreadScripts] = (['readScripts', 'unreadScripts'] as const).map((list) =>
    [...new Set(all.flatMap((each) => each[list] ?? []))].sort(),
  );
  return {
    ...(readScripts?.length && { readScripts }),
    ...(unreadScripts?.length && { unreadScripts }),
    ...(all.some(({ isPartlyRead }) => isPartlyRead) && { isPartlyRead: true }),
    ...(unexplained.length > 0 && { unexplainedClasses: unexplained.slice(0, MAX_UNEXPLAINED_CLASSES) }),
    ...(all.some(({ takesInPages }) => takesInPages) && { takesInPages: true }),
    names: listed(firm),
    guessedNames: listed(guessed),
    ...(hasAnyId && { hasAnyId }),
  };
}
