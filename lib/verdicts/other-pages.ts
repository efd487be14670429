// A router, Turbo or a quick view puts one page's markup into another. `.peek .product` then matches, though one page
// has only `peek` and the other only `product`. No page can know that alone, so it is decided on the merged results.
import type { PageNames } from '../contracts/results/page-names.ts';
import type { Verdict } from '../contracts/results/verdict.ts';
import { hasAllNames, type NameFinder, nameKey } from '../css/names.ts';
import { alsoMatchedBy, isAddedByBrowser } from '../css/visitors.ts';
import type { MergedSelector, Pass } from './pass.ts';
import { compareLiveliness } from './stronger-finding.ts';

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

/** Gives how firmly the site has, or could get, all the names of a selector. */
export function siteNameFinder(pageNames: PageNames): (selector: MergedSelector) => 'name' | 'guess' | undefined {
  const { names, guessedNames } = pageNames;
  const [isFound, isGuessed] = [finderOf(names, pageNames), finderOf([...names, ...guessedNames], pageNames)];
  return ({ members }) => {
    const list = members();
    const isAllowedBy = (finder: NameFinder): boolean =>
      list.some((member) => typeof member === 'object' && hasAllNames(member.selector, finder));
    if (isAllowedBy(isFound)) return 'name';
    return isAllowedBy(isGuessed) ? 'guess' : undefined;
  };
}

export const otherPages: Pass = ({ pageNames, auditedPageCount }) => {
  if (!pageNames.takesInPages || auditedPageCount < 2) return ({ verdict }) => verdict;
  const strengthOfNames = siteNameFinder(pageNames);
  return (selector) => {
    const { verdict, pageUrl, takesInPages } = selector;
    if (!takesInPages || verdict.status === 'unknown' || compareLiveliness(verdict, OTHER_PAGE) >= 0) return verdict;
    const strength = strengthOfNames(selector);
    if (strength === 'name') return verdict.evidence?.strength === 'pattern' ? verdict : OTHER_PAGE;
    if (verdict.status !== 'unused' || !strength) return verdict;
    const text = "(another page's markup, with a name that only a guess allows)";
    return { ...OTHER_PAGE, evidence: { file: pageUrl, line: 1, text, strength } };
  };
};
