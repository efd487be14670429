// With `--swap`: tries other CSS on every page, and says what changes.
import type { PageSettings } from '../../contracts/request/page-settings.ts';
import { nameOfSwap } from '../../contracts/request/swap.ts';
import { runKeys } from '../../contracts/results/run-keys.ts';
import { firstOf } from '../../text/first-of.ts';
import type { Job } from '../job.ts';
import { type ChangeSummary, mergeChangeSummaries, summarizeChange } from './merge.ts';

export function changeJob({ swaps }: Pick<PageSettings, 'swaps'>): Job<ChangeSummary> {
  return {
    subject: `A swap of ${firstOf(swaps.map(nameOfSwap), 2)}`,
    readsSources: false,
    inspect: async (request, invocation) => (await import('./inspect.ts')).inspectChanges(request, invocation),
    filesOf: ({ change }) => Object.keys(change?.outcomes ?? {}).map(runKeys.edits),
    summarize: ({ change, url }, place) =>
      change ? summarizeChange(change, { ...place, url }) : mergeChangeSummaries([]),
    merge: mergeChangeSummaries,
    conclude: async (summary, { store }) => (await import('./conclude.ts')).concludeChanges(swaps, store, summary),
  };
}
