import { expect, test } from 'vitest';
import { resolveSelectors } from '../../lib/css/resolve.ts';
import { scanStylesheet } from '../../lib/css/scan.ts';
import { NO_CLASS } from '../../lib/verdicts/class-tally.ts';
import { mergePageNames } from '../../lib/verdicts/merge-page-names.ts';
import { isKeptAsKin, sourcedSiteOf, unexplainedClasses } from '../../lib/verdicts/unexplained-classes.ts';

const USED = ['.code .kw', '.pager-next', '.card', '.tip-open'];
const KIN = ['.pager', '.card .pager-gap', '.pager-next .arrow', '.pager-next.is-off', '.code .string'];
const OTHERS = ['.relic', '.relic .pager-gap', '.code-old', '.card-old', '.card .relic', '.tip-shut', 'p:not(.pager)'];

function keptWith(written: string[]) {
  const selectors = [...USED, ...KIN, ...OTHERS].map((text) => ({
    text,
    verdict: USED.includes(text)
      ? ({ status: 'used', reason: null, count: 1, pageCount: 1 } as const)
      : ({ status: 'unused', reason: null, count: 0, pageCount: 0 } as const),
    pageUrl: 'http://shop.test/',
    takesInPages: false,
    members: () => resolveSelectors(scanStylesheet(`${text} { top: 0 }`)),
  }));
  const seen = { ...NO_CLASS, count: 1 };
  const classes = {
    '.code': seen,
    '.kw': seen,
    '.pager-next': seen,
    '.card': seen,
    '.tip-open': { ...seen, scripted: true },
  };
  const sourced = sourcedSiteOf(classes, USED, (_, name) => written.includes(name));
  const verdictOf = unexplainedClasses(
    { auditedPageCount: 1, isWhole: true, pageNames: mergePageNames([]), sourced },
    selectors,
  );
  return selectors.filter((selector) => isKeptAsKin(verdictOf(selector))).map(({ text }) => text);
}

test('the kin of classes that no source or script writes are kept, and nothing else', () => {
  expect(keptWith(['code', 'card'])).toEqual(KIN);
});

test('sources that explain every class keep no kin', () => {
  expect(keptWith(['code', 'card', 'kw', 'pager-next'])).toEqual([]);
});
