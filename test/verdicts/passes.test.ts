import { expect, test } from 'vitest';
import { resolveList } from '../../lib/css/resolve.ts';
import { withGuessesUnused } from '../../lib/verdicts/deletable.ts';
import { afterPasses } from '../../lib/verdicts/passes.ts';
import { usageOf } from '../../lib/verdicts/shares.ts';
import { report, rule, sheet } from '../support/reports.ts';

const SITE: any = {
  isWhole: true,
  auditedPageCount: 2,
  pageNames: { takesInPages: true, names: ['class peek', 'class product'], guessedNames: [] },
};

const unused = (selector: string, fields = {}): any => ({
  verdict: { status: 'unused', reason: null, count: 0, pageCount: 0 },
  pageUrl: 'https://a.test/',
  takesInPages: false,
  members: () => resolveList(selector),
  ...fields,
});

test("what another page's markup keeps in one version of a stylesheet is kept in the others", () => {
  const keyAcrossVersions = () => 'a.css .peek .product';
  const selectors = [
    unused('.peek .product', { keyAcrossVersions }),
    unused('.peek .product', { keyAcrossVersions, takesInPages: true }),
    unused('.peek .product'),
    unused('.peek .gone', { takesInPages: true }),
  ];
  const reasons = (site) => afterPasses(selectors, site).map(({ verdict }) => verdict.reason);
  expect(reasons(SITE)).toEqual(['other-page', 'other-page', null, null]);
  expect(reasons({ ...SITE, auditedPageCount: 1 })).toEqual([null, null, null, null]);
});

test('setting guesses aside frees what only they keep, and adds up anew', () => {
  const stylesheets = [sheet('a.css', rule({ a: 'guess' }), rule({ b: 'name' }))];
  const before = report({ stylesheets });
  const after = withGuessesUnused({ ...before, usage: usageOf(before.stylesheets) });
  expect(after.stylesheets[0].rules.map(({ selectors }) => selectors[0].status)).toEqual(['unused', 'possible']);
  expect(after.usage).toMatchObject({ possible: { rules: 1 }, probablyUnused: { rules: 0 }, unused: { rules: 1 } });
});
