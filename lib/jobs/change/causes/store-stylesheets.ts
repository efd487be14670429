// Stores a page's stylesheets that hold the cause of a change. Their source maps can be read only while the page is open.
import type { RulePlace } from '../../../contracts/results/change.ts';
import type { GatherContext } from '../../../page/gather/context.ts';
import { gathering } from '../../../page/gather/gathered.ts';
import { ruleAt } from './rule-at.ts';

/** Returns their ids. A place in the sources is a help, so what cannot be read for it is no gap. */
export async function storeStylesheetsOf(causes: RulePlace[], context: GatherContext): Promise<string[]> {
  const { store } = context;
  if (!store || causes.length === 0) return [];
  const { surveyFrames } = await import('../../../page/gather/survey.ts');
  const { gatherStylesheets } = await import('../../../page/gather/stylesheets/stylesheets.ts');
  const { storeStylesheets } = await import('../../../page/gather/stylesheets/store-stylesheets.ts');
  const listing = await gathering(async (notes) => {
    const frames = await notes.take(surveyFrames(context.page));
    return Promise.all(frames.map((frame) => notes.take(gatherStylesheets(frame, [], context))));
  });
  const sheets = listing
    .open()
    .value.flat()
    .filter(({ url, analysis }) => causes.some((cause) => ruleAt(cause, url ?? undefined, analysis)));
  await storeStylesheets(sheets, store, context);
  return sheets.map(({ id }) => id);
}
