// A recorded state has no scripts to read, but it had some. What they could have gone on to do is decided here:
//
//   - A stylesheet that only such states load has met none of its scripts, so nothing in it is unused.
//   - In one that other pages load too, their scripts meet the recorded markup. `.dialog.closing` is kept if a state has
//     `dialog`, and a script of any page adds `closing`.
import type { Notice } from '../contracts/results/notice.ts';
import type { PageNames } from '../contracts/results/page-names.ts';
import type { Verdict } from '../contracts/results/verdict.ts';
import { firstOf } from '../text/first-of.ts';
import { siteNameFinder } from './other-pages.ts';
import type { Pass } from './pass.ts';
import { compareLiveliness } from './stronger-finding.ts';

const RECORDED: Verdict = { status: 'possible', reason: 'recorded', count: 0, pageCount: 0 };

/** The scripts of recorded states that no page of the run has read. */
export function scriptsNeverRead({ unreadScripts = [], readScripts }: PageNames): string[] {
  const read = new Set(readScripts);
  return unreadScripts.filter((url) => !read.has(url));
}

export function unreadScriptWarnings(pageNames: PageNames): Notice[] {
  // Files come before the pages that stand for their inline scripts.
  const isPage = (url: string): number => Number(!/\.m?js$/.test(url));
  const scripts = scriptsNeverRead(pageNames).sort((a, b) => isPage(a) - isPage(b));
  const message = `Only recorded states have the scripts of ${firstOf(scripts, 2)}, which were not read. To count what they could add, audit a page that has them, or give --source.`;
  return scripts.length > 0 ? [{ code: 'recorded-scripts-unread', message }] : [];
}

export const recordedScripts: Pass = ({ pageNames }) => {
  if (!pageNames.isPartlyRead) return ({ verdict }) => verdict;
  const strengthOfNames = siteNameFinder(pageNames);
  return (selector) => {
    const { verdict, recordedScripts: scripts, pageUrl } = selector;
    if (!scripts || verdict.status === 'unknown' || compareLiveliness(verdict, RECORDED) >= 0) return verdict;
    // Nothing firm may be said against it, so `--drop guesses` leaves it too.
    if (scripts === 'unread') return RECORDED;
    const strength = strengthOfNames(selector);
    if (strength === 'name') return verdict.evidence?.strength === 'pattern' ? verdict : RECORDED;
    if (verdict.status !== 'unused' || !strength) return verdict;
    const text = '(recorded markup, with a name that only a guess allows)';
    return { ...RECORDED, evidence: { file: pageUrl, line: 1, text, strength } };
  };
};
