// What the counts of any set of pages add up to.
import type { PageNames } from '../../contracts/results/page-names.ts';
import type { PageResult } from '../../contracts/results/page-result.ts';
import { type Finding, NOT_JUDGED } from '../../contracts/results/verdict.ts';
import { countOn } from '../../report/model/counts.ts';
import { mergePageNames } from '../../verdicts/merge-page-names.ts';
import { mergeLists, mergeTallies, type Tally, tallyOf } from '../../verdicts/tally.ts';
import { builtNamesIn } from './built-names.ts';

export interface CountSummary {
  /** One for each `-s` selector, or none if no page was audited. */
  tallies: Tally[];
  /** Whether a page has put off judging a selector that it had no match for. */
  isJudgingPutOff: boolean;
  pageNames: PageNames;
  /** The classes of CSS modules that any selector stood for. */
  builtNames: string[];
}

/** Any other finding outweighs this one. */
const NO_FINDING: Finding = { status: 'unused', count: 0 };

const isPutOff = ({ reason }: Finding): boolean => reason === NOT_JUDGED.reason;

export function summarizeCounts(result: PageResult, selectors: string[], isDuplicate: boolean): CountSummary {
  const tallies = result.findings.map((finding, index) => {
    const countByView = result.views.map((view) => countOn(view, selectors[index] ?? ''));
    return tallyOf(isPutOff(finding) ? NO_FINDING : finding, countByView, isDuplicate);
  });
  return { tallies, isJudgingPutOff: result.findings.some(isPutOff), ...namesOf(result) };
}

/** Takes the second visit of a page. It has been counted, so it adds no more than a duplicate would. */
export function summarizeJudged(result: PageResult, judged: string[], selectors: string[]): CountSummary {
  const findings = new Map(judged.map((selector, index) => [selector, result.findings[index] ?? NOT_JUDGED]));
  const tallies = selectors.map((selector) => tallyOf(findings.get(selector) ?? NO_FINDING, [], true));
  return { tallies, isJudgingPutOff: false, ...namesOf(result) };
}

function namesOf(result: PageResult): Pick<CountSummary, 'pageNames' | 'builtNames'> {
  return { pageNames: pageNamesIn([result]), builtNames: builtNamesIn(result.matches) };
}

function pageNamesIn(parts: { pageNames?: PageNames }[]): PageNames {
  return mergePageNames(parts.flatMap(({ pageNames }) => pageNames ?? []));
}

export function mergeCounts(summaries: CountSummary[]): CountSummary {
  return {
    tallies: summaries.reduce<Tally[]>((all, { tallies }) => mergeLists(all, tallies, mergeTallies), []),
    isJudgingPutOff: summaries.some(({ isJudgingPutOff }) => isJudgingPutOff),
    pageNames: pageNamesIn(summaries),
    builtNames: [...new Set(summaries.flatMap(({ builtNames }) => builtNames))].sort(),
  };
}

/** The selectors that have no match on any page, and that the pages have yet to judge. */
export function unjudgedSelectors({ tallies, isJudgingPutOff }: CountSummary, selectors: string[]): string[] {
  return isJudgingPutOff ? [...new Set(selectors.filter((_, index) => tallies[index]?.count === 0))] : [];
}
