// Stores a page's stylesheets that hold some rules. Their source maps can be read only while the page is open.
import type { RulePlace } from '../../../contracts/results/change.ts';
import type { GatherContext } from '../context.ts';
import { gathering } from '../gathered.ts';
import { ruleAt } from '../../../css/rule-at.ts';

/** Returns their ids. A place in the sources is a help, so what cannot be read for it is no gap. */
export async function storeStylesheetsOf(places: RulePlace[], context: GatherContext): Promise<string[]> {
  const { store } = context;
  if (!store || places.length === 0) return [];
  const { surveyFrames } = await import('../survey.ts');
  const { gatherStylesheets } = await import('./stylesheets.ts');
  const { storeStylesheets } = await import('./store-stylesheets.ts');
  const listing = await gathering(async (notes) => {
    const frames = await notes.take(surveyFrames(context.page));
    return Promise.all(frames.map((frame) => notes.take(gatherStylesheets(frame, [], context))));
  });
  const sheets = listing
    .open()
    .value.flat()
    .filter(({ url, analysis }) => places.some((place) => ruleAt(place, url ?? undefined, analysis)));
  await storeStylesheets(sheets, store, context);
  return sheets.map(({ id }) => id);
}
