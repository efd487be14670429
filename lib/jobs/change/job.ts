// With `--swap` or `--compare`: tries other CSS or another build on every page, and says what changes.
import type { PageSettings } from '../../contracts/request/page-settings.ts';
import { nameOfSwap } from '../../contracts/request/swap.ts';
import { runKeys } from '../../contracts/results/run-keys.ts';
import { firstOf } from '../../text/first-of.ts';
import { withoutUrlSecrets } from '../../urls/page-url.ts';
import type { Job } from '../job.ts';
import { type ChangeSummary, mergeChangeSummaries, summarizeChange } from './merge.ts';

export function changeJob({ swaps, compare }: Pick<PageSettings, 'swaps' | 'compare'>): Job<ChangeSummary> {
  const comparedWith = compare && withoutUrlSecrets(compare);
  return {
    subject: comparedWith ? `A comparison with ${comparedWith}` : `A swap of ${firstOf(swaps.map(nameOfSwap), 2)}`,
    readsSources: false,
    inspect: async (request, invocation) =>
      comparedWith
        ? (await import('./sides/inspect.ts')).inspectSides(request, invocation)
        : (await import('./inspect.ts')).inspectChanges(request, invocation),
    filesOf: ({ change }) => Object.keys(change?.outcomes ?? {}).map(runKeys.edits),
    summarize: ({ change, url }, place) =>
      change ? summarizeChange(change, { ...place, url }) : mergeChangeSummaries([]),
    merge: mergeChangeSummaries,
    async conclude(summary, { store }) {
      const { change, gaps } = await (await import('./conclude.ts')).concludeChanges(swaps, store, summary);
      return { change: { ...(comparedWith && { comparedWith }), ...change }, gaps };
    },
  };
}
