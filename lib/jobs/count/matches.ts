import type { Matches } from '../../contracts/results/page-result.ts';
import { selectorListQueries } from '../../css/query.ts';
import { builtNamesFor, classesOfList, withBuiltNames } from '../../css/written-names.ts';
import type { OpenPage } from '../../browser/engine.ts';
import { addBuiltNames } from './built-names.ts';

/** @limit counting Matches listed for a selector on a page: {MAX_PLACES}. All are counted. */
const MAX_PLACES = 20;
const MAX_FRAME_URL_LENGTH = 300;

const shortened = (url: string): string =>
  url.length > MAX_FRAME_URL_LENGTH ? `${url.slice(0, MAX_FRAME_URL_LENGTH)}…` : url;

/** Counts and describes what the `-s` selectors match. Each frame remembers its elements for the pictures. */
export async function gatherMatches(
  { frames }: Pick<OpenPage, 'frames'>,
  selectors: string[],
): Promise<{ counts: number[]; matches: Matches[] }> {
  const asked = [...new Set(selectors.flatMap(classesOfList))];
  const around = asked.length > 0 ? await Promise.all(frames.map((frame) => frame.call('classesAround', asked))) : [];
  const built = selectors.map((selector) => builtNamesFor(selector, around.flat()));
  const queries = selectors.map((selector, index) => selectorListQueries(withBuiltNames(selector, built[index])));
  const byFrame = await Promise.all(frames.map((frame) => frame.call('findMatches', queries, MAX_PLACES)));
  const total = (index: number, key: 'count' | 'hiddenCount'): number =>
    byFrame.reduce((sum, found) => sum + (found[index]?.[key] ?? 0), 0);
  const matches = selectors.map((selector, index) => {
    const places = frames.flatMap(({ parent, url }, frameIndex) =>
      (byFrame[frameIndex]?.[index]?.places ?? []).map((place) =>
        parent ? { ...place, frame: shortened(url) } : place,
      ),
    );
    const found = { selector, hiddenCount: total(index, 'hiddenCount'), places: places.slice(0, MAX_PLACES) };
    return addBuiltNames(found, built[index] ?? []);
  });
  return { counts: selectors.map((_, index) => total(index, 'count')), matches };
}
