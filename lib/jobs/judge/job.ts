// Without `-s`: judges every selector and class of every stylesheet.
import { runKeys } from '../../contracts/results/run-keys.ts';
import type { Job } from '../job.ts';
import { mergeStylesheetSummaries, type StylesheetSummary, summarizeStylesheets } from './merge.ts';

export function judgeJob(): Job<StylesheetSummary> {
  return {
    subject: 'All stylesheets',
    readsSources: true,
    inspect: async (request, invocation) => (await import('./inspect.ts')).inspectStylesheets(request, invocation),
    filesOf: ({ judgement }) =>
      [...(judgement?.stylesheets ?? []), ...(judgement?.lateStylesheets ?? [])].map(({ id }) =>
        runKeys.stylesheet(id),
      ),
    summarize: summarizeStylesheets,
    merge: mergeStylesheetSummaries,
    conclude: async (summary, run) => (await import('./conclude.ts')).concludeStylesheets(summary, run),
  };
}
