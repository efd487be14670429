// With `-s`: counts each selector on every page, and then judges those that matched on none.
import type { Discovery } from '../../contracts/request/discovery.ts';
import type { PageSettings } from '../../contracts/request/page-settings.ts';
import { firstOf } from '../../text/first-of.ts';
import type { Job } from '../job.ts';
import { concludeCounts } from './conclude.ts';
import { type CountSummary, mergeCounts, summarizeCounts, summarizeJudged, unjudgedSelectors } from './merge.ts';
import { STATIC_WARNING } from '../../contracts/request/static.ts';

function namesOnePage({ urls, urlLists, sitemaps, recordings, crawl }: Discovery): boolean {
  const [url = '', ...others] = [...urls, ...urlLists, ...sitemaps, ...recordings];
  return !crawl && urls.length === 1 && others.length === 0 && /^https?:|\.html?$/i.test(url);
}

export function countJob(settings: Pick<PageSettings, 'selectors' | 'steps' | 'static'>): Job<CountSummary> {
  const { selectors, steps } = settings;
  return {
    subject: firstOf(selectors, 3),
    readsSources: true,
    inspect: async (request, invocation) => (await import('./inspect.ts')).inspectCounts(request, invocation),
    filesOf: () => [],
    summarize: (result, { isDuplicate }) => summarizeCounts(result, selectors, isDuplicate),
    merge: mergeCounts,
    // Judging reads a page's scripts, which takes longer than the rest of its audit.
    followUp: {
      // One page knows the totals by itself, and steps, which may send a form, are not done twice.
      firstQuestion: (pages) => ({ countsOnly: !namesOnePage(pages) && steps.length === 0 }),
      nextQuestion(summary) {
        const unjudged = unjudgedSelectors(summary, selectors);
        return unjudged.length > 0 ? { selectors: unjudged, countsOnly: false } : undefined;
      },
      summarize: (result, question) => summarizeJudged(result, question.selectors ?? [], selectors),
    },
    conclude: async (summary, run) => ({
      selectors: concludeCounts(summary, selectors, run),
      warnings: settings.static ? [STATIC_WARNING] : [],
    }),
  };
}
