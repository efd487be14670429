// A router, Turbo or a quick view puts one page's markup into another. `.peek .product` then matches, though one page
// has only `peek` and the other only `product`. No page can know that alone, so it is decided on the merged results.
import type { PageNames } from '../contracts/results/page-names.ts';
import type { Verdict } from '../contracts/results/verdict.ts';
import { hasAllNames, type NameFinder, nameKey } from '../css/names.ts';
import type { Resolved, Unresolved } from '../css/resolve.ts';
import { alsoMatchedBy, isAddedByBrowser } from '../css/visitors.ts';
import { compareLiveliness } from './stronger-finding.ts';

/** Takes a selector list with its verdict, and the address of a page that has it. */
export type OtherPageJudge = (
  list: (Resolved | Unresolved | undefined)[],
  verdict: Verdict,
  pageUrl: string,
) => Verdict;

const OTHER_PAGE: Verdict = { status: 'possible', reason: 'other-page', count: 0, pageCount: 0 };

/** The parser makes these where the markup leaves them out. */
const IMPLIED_NAMES = ['html', 'head', 'body', 'tbody', 'colgroup'].map((name) => nameKey('tag', name));

function finderOf(keys: string[], { hasAnyId }: PageNames): NameFinder {
  const found = new Set([...IMPLIED_NAMES, ...keys]);
  return (kind, name, part) =>
    found.has(nameKey(kind, name)) ||
    (kind === 'id' && hasAnyId === true) ||
    (kind === 'attribute' && alsoMatchedBy(part) === '*') ||
    isAddedByBrowser(kind, name);
}

/** Undefined if no page takes in markup, or there is no other page to take it from. */
export function otherPageJudge(pageNames: PageNames, auditedPageCount: number): OtherPageJudge | undefined {
  if (!pageNames.takesInPages || auditedPageCount < 2) return undefined;
  const { names, guessedNames } = pageNames;
  const [isFound, isGuessed] = [finderOf(names, pageNames), finderOf([...names, ...guessedNames], pageNames)];
  return (list, verdict, pageUrl) => {
    if (verdict.status === 'unknown' || compareLiveliness(verdict, OTHER_PAGE) >= 0) return verdict;
    const isAllowedBy = (finder: NameFinder): boolean =>
      list.some((member) => typeof member === 'object' && hasAllNames(member.selector, finder));
    if (isAllowedBy(isFound)) return verdict.evidence?.strength === 'pattern' ? verdict : OTHER_PAGE;
    if (verdict.status !== 'unused' || !isAllowedBy(isGuessed)) return verdict;
    const text = "(another page's markup, with a name that only a guess allows)";
    return { ...OTHER_PAGE, evidence: { file: pageUrl, line: 1, text, strength: 'guess' } };
  };
}
