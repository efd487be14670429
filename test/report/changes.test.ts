import { expect, test } from 'vitest';
import { parseGate } from '../../lib/contracts/request/gate.ts';
import { byImportance, mergeOutcomes, outcomeAt } from '../../lib/contracts/results/change.ts';
import { renderCsv } from '../../lib/report/formats/csv.ts';
import { renderMarkdown } from '../../lib/report/formats/markdown.ts';
import { renderText } from '../../lib/report/formats/text.ts';
import { judgeGate } from '../../lib/report/gates/gates.ts';
import { report } from '../support/reports.ts';

const NOTHING = { pageCount: 0, elementCount: 0, followerCount: 0, editCount: 0 };
const LISTS = { properties: [], pairs: [], unusedFiles: [], untested: [] };
const compared = (change) =>
  report({ auditedPageCount: 3, change: { comparedWith: 'new', ...NOTHING, ...LISTS, ...change } });
const ADDED = { kind: 'added', path: 'body > p', text: '<b>new</b>', page: 'https://a.test/' };
const GONE = { url: 'https://a.test/about', onlyIn: 'before' };

test.each([
  [{}, 'passed', 'no element changes on 3 pages'],
  [{ pageCount: 1, addedCount: 1 }, 'failed', '1 element is added on 1 of 3 pages'],
  [
    { pageCount: 2, elementCount: 2, addedCount: 1, removedCount: 3 },
    'failed',
    '2 elements change, 1 is added and 3 are removed on 2 of 3 pages',
  ],
  [{ oneSidedPages: [GONE] }, 'failed', 'no element changes on 2 pages, but 1 page is on one side only'],
])('the gate of a comparison, case %#', (change, result, finding) => {
  const outcome = judgeGate(parseGate('change')!, compared(change), undefined, { allowUntested: true });
  expect(outcome).toMatchObject({ result, finding });
});

test('each format has what only one side has', () => {
  const both = compared({ pageCount: 1, addedCount: 1, removedCount: 0, elements: [ADDED], oneSidedPages: [GONE] });
  const text = renderText(both, { color: false });
  expect(text).toContain('Added and removed elements\n  added body > p “<b>new</b>” on https://a.test/\n');
  expect(text).toContain('Pages on one side only\n  https://a.test/about  only on the old side\n');
  expect(renderMarkdown(both)).toMatch(/\| `body > p` “`<b>new<\/b>`” \| added \|[^]*only on the old side/);
  expect(renderCsv(both).split('\r\n').slice(1, -1)).toEqual([
    'body > p,,,,,,,,added-element,,,,https://a.test/',
    ',,,,,,,,removed-page,,,,https://a.test/about',
  ]);
});

test('changes at rest come before more numerous ones in a state', () => {
  const values = { selector: '.a', name: 'color', before: 'red', after: 'blue' };
  const [focused, resting] = [
    { ...values, elementCount: 350, state: 'focus' },
    { ...values, elementCount: 1 },
  ];
  expect([focused, resting].sort(byImportance)).toEqual([resting, focused]);
});

test('the outcomes that earlier releases stored keep their meaning', () => {
  expect(Array.from({ length: 9 }, (_, index) => outcomeAt('012345678', index)).join(' ')).toBe(
    'respelled tested limit not-computed unsupported condition state no-match disabled',
  );
  expect(mergeOutcomes('7182', '1766')).toBe('1162');
});
