// With `-s` and `--explain`: counts as `-s` does, and says which declarations on the matches win, lose or do nothing.
import type { PageRequest } from '../../contracts/request/page-request.ts';
import type { PageSettings } from '../../contracts/request/page-settings.ts';
import { runKeys } from '../../contracts/results/run-keys.ts';
import { gathering } from '../../page/gather/gathered.ts';
import type { Inspection, PageInvocation } from '../../page/inspection.ts';
import type { Job } from '../job.ts';
import { type ExplainSummary, mergeExplanations, summarizeExplanation } from './merge.ts';

/** The matches are counted first, in a page that nothing has staged yet. The pictures are those of the count. */
async function inspect(request: PageRequest, invocation: PageInvocation, count: Job): Promise<Inspection> {
  const counting = await count.inspect(request, invocation);
  const explaining = (await import('./inspect.ts')).inspectExplanation(request, invocation);
  return {
    ...counting,
    ...explaining,
    inspect: (context, moment) =>
      gathering(async (notes) => {
        const counted = await notes.take(counting.inspect(context, moment));
        return { ...(await notes.take(explaining.inspect(context, moment))), ...counted };
      }),
    combine: (views) => ({ ...explaining.combine(views), ...counting.combine(views) }),
  };
}

export function explainJob(
  { selectors }: Pick<PageSettings, 'selectors'>,
  count: Job,
): Job<{ counts: unknown; explained: ExplainSummary }> {
  const { followUp } = count;
  const nothing = mergeExplanations([]);
  return {
    subject: `The declarations of ${count.subject}`,
    readsSources: true,
    inspect: (request, invocation) => inspect(request, invocation, count),
    filesOf: (result) => [
      ...count.filesOf(result),
      ...(result.explanation?.stylesheetIds ?? []).map(runKeys.stylesheet),
    ],
    summarize: (result, place) => ({
      counts: count.summarize(result, place),
      explained:
        result.explanation && !place.isDuplicate
          ? summarizeExplanation(result.explanation, selectors.length, { index: place.index, url: result.url })
          : nothing,
    }),
    merge: (summaries) => ({
      counts: count.merge(summaries.map(({ counts }) => counts)),
      explained: mergeExplanations(summaries.map(({ explained }) => explained)),
    }),
    followUp: followUp && {
      firstQuestion: followUp.firstQuestion,
      async nextQuestion({ counts }, store) {
        // It is about selectors without a match, which have nothing to explain.
        const question = await followUp.nextQuestion(counts, store);
        return question && { ...question, explain: false };
      },
      summarize: (result, question) => ({ counts: followUp.summarize(result, question), explained: nothing }),
    },
    async conclude({ counts, explained }, run) {
      const counted = await count.conclude(counts, run);
      const { concludeExplanation } = await import('./conclude.ts');
      const { selectors: verdicts, gaps } = await concludeExplanation(explained, counted.selectors ?? [], run);
      return { ...counted, selectors: verdicts, gaps: [...(counted.gaps ?? []), ...gaps] };
    },
  };
}
