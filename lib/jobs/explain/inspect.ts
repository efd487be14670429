// Finds, on one page, what becomes of each declaration that applies to the matches.
import type { PageSettings } from '../../contracts/request/page-settings.ts';
import type { Explanation } from '../../contracts/results/explanation.ts';
import { analyzeEarly } from '../../page/gather/evidence/early-scripts.ts';
import type { EvidenceSettings } from '../../page/gather/evidence/evidence.ts';
import { gathering } from '../../page/gather/gathered.ts';
import { storeStylesheetsOf } from '../../page/gather/stylesheets/store-stylesheets-of.ts';
import type { Inspection, PageInvocation } from '../../page/inspection.ts';
import { readScriptsForStates } from '../../page/recorded/page-scripts.ts';
import { explainPage } from './page/explain-page.ts';
import { type ElementFates, tallyDeclarations } from './page/tally.ts';

/**
 * The share of the page's remaining time that further states may take.
 * @limit counting Explaining time: {TIME_SHARE} of what `--timeout` leaves, then `limit-exceeded`.
 */
const TIME_SHARE = 0.6;

export function inspectExplanation(
  settings: Pick<PageSettings, 'colorScheme' | 'cache'> & EvidenceSettings,
  invocation: PageInvocation,
): Inspection {
  // An element counts once in all snapshots, so their counts cannot be added up.
  const elementsBehind = new WeakMap<Explanation, ElementFates[]>();
  return {
    onScript: (script) => analyzeEarly(script, settings, invocation),
    inspect: (context, moment) =>
      gathering(async (notes) => {
        await notes.take(readScriptsForStates(settings, context));
        const base = { ...moment.view.viewport, colorScheme: settings.colorScheme };
        const untilMs = performance.now() + (moment.deadlineMs() - performance.now()) * TIME_SHARE;
        const elements = await notes.take(explainPage(context, { base, untilMs, evidence: settings }));
        const declarations = tallyDeclarations(elements);
        const explanation = { declarations, stylesheetIds: await storeStylesheetsOf(declarations, context) };
        elementsBehind.set(explanation, elements);
        return { explanation };
      }),
    combine(views) {
      const all = views.flatMap(({ snapshots }) => snapshots).flatMap(({ explanation }) => explanation ?? []);
      if (all.length === 1) return { explanation: all[0] };
      const declarations = tallyDeclarations(all.flatMap((explanation) => elementsBehind.get(explanation) ?? []));
      return { explanation: { declarations, stylesheetIds: [...new Set(all.flatMap((each) => each.stylesheetIds))] } };
    },
  };
}
