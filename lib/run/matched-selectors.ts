// A page on which a `-s` selector has no match reads its scripts, to tell whether one could come. That takes longer
// than the rest of its audit, and changes nothing once the selector has matched on another page.
import type { Invocation } from '../contracts/invocation.ts';
import type { Notice } from '../contracts/results/notice.ts';
import type { Page, PageResult } from '../contracts/results/page-result.ts';
import type { Summary } from './summary.ts';

const MAX_WAIT_MS = 1000;

type MatchedElsewhere = NonNullable<Invocation['matchedElsewhere']>;

/**
 * Returns a way to run each page's audit, which lets it ask what the pages before it have matched. The first pages have
 * none before them, so they wait a moment for those that load beside them.
 */
export function shareMatches(
  selectors: string[],
): (audit: (matchedElsewhere: MatchedElsewhere) => Promise<PageResult>) => Promise<PageResult> {
  const matched = new Set<string>();
  const waiting = new Map<() => void, string[]>();
  let runningCount = 0;
  /** Once one page has read the scripts that pages share, waiting saves little. */
  let isWorthWaiting = true;

  const isAnswered = (asked: string[]): boolean => asked.every((selector) => matched.has(selector));

  function wake(): void {
    if (waiting.size === runningCount && ![...waiting.values()].every(isAnswered)) isWorthWaiting = false;
    for (const [resume, asked] of waiting) {
      if (isWorthWaiting && !isAnswered(asked)) continue;
      waiting.delete(resume);
      resume();
    }
  }

  const matchedElsewhere: MatchedElsewhere = async (asked) => {
    const timer = setTimeout(() => {
      isWorthWaiting = false;
      wake();
    }, MAX_WAIT_MS);
    await new Promise<void>((resume) => {
      waiting.set(resume, asked);
      wake();
    });
    clearTimeout(timer);
    return isAnswered(asked);
  };

  return async (audit) => {
    runningCount++;
    try {
      const result = await audit(matchedElsewhere);
      for (const [index, selector] of selectors.entries()) if (result.findings[index]?.count) matched.add(selector);
      return result;
    } finally {
      runningCount--;
      wake();
    }
  };
}

/**
 * Which pages read their scripts depends on the order in which they end. So that the report does not, it has what
 * they met there only if a selector matches nowhere, since then every page was judged in full.
 */
export function withRelevantNotices(page: Page, { asked }: Summary): Page {
  const hasUnmatched = asked.some(({ count }) => count === 0);
  const relevant = (notices: Page['gaps']): Notice[] =>
    notices.flatMap(({ isAboutUnmatched, ...notice }) => (isAboutUnmatched && !hasUnmatched ? [] : notice));
  return { ...page, warnings: relevant(page.warnings), gaps: relevant(page.gaps) };
}
