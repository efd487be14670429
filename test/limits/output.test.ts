// How much is printed and kept, at each limit and one past it.
import { expect, onTestFinished, test, vi } from 'vitest';
import { addToHistory, readHistory } from '../../lib/cli/shell/history.ts';
import { readJson, writeJson } from '../../lib/codecs/index.ts';
import { verificationLines } from '../../lib/prune/text.ts';
import { DIFF_RENDERERS } from '../../lib/report/diff/diff-formats.ts';
import { diffReports } from '../../lib/report/diff/diff.ts';
import { renderMarkdown } from '../../lib/report/formats/markdown.ts';
import { asked, report } from '../support/reports.ts';
import { scratchFolder } from '../support/scratch.ts';

const names = (length: number) => Array.from({ length }, (_, index) => `item${index}`);
const asking = (selectors: string[]) => report({ selectors: selectors.map((selector) => asked(selector, 1)) });

function verification(pages: string[], elements: string[]) {
  const differences = elements.map((element) => ({ element, property: 'top', before: '0', after: '1' }));
  const differing = pages.map((url) => ({ state: { url, viewport: { width: 1, height: 1 } }, differences }));
  const outcome: any = { compared: [], differing, failed: [], outdated: [], integrity: [] };
  return verificationLines(outcome, (_, text) => text).join('\n');
}

test.for<[string, number, (items: string[]) => string]>([
  ['rows in Markdown', 25, (items) => renderMarkdown(asking(items))],
  ['rows of a diff', 50, (items) => DIFF_RENDERERS.text(diffReports(asking([]), asking(items)), false)],
  ['pages that differ after pruning', 10, (items) => verification(items, ['p'])],
  ['differences on a page', 5, (items) => verification(['/'], items)],
])('%s: %i are shown, and the rest counted', ([, limit, render]) => {
  const shownAt = (count: number) => {
    const text = render(names(count));
    return [text.match(/item\d+/g)?.length, text.includes('1 more')];
  };
  expect([limit, limit + 1].map(shownAt)).toEqual([
    [limit, false],
    [limit, true],
  ]);
});

test("120 characters of a page's text are shown in Markdown", () => {
  const shownAt = (length: number) => /`(a+…?)`/.exec(renderMarkdown(asking(['a'.repeat(length)])))?.[1];
  expect([120, 121].map(shownAt)).toEqual(['a'.repeat(120), `${'a'.repeat(120)}…`]);
});

test('an indent has 16 spaces and no more', () => {
  expect(writeJson([1], { pretty: { indent: 16 } })).toBe(`[\n${' '.repeat(16)}1\n]`);
  expect(() => writeJson([1], { pretty: { indent: 17 } })).toThrow('indent');
});

test("a stream's error holds a remainder of 64 KiB whole, and the start of a longer one", async () => {
  const keptOf = (kibibytes: number) =>
    readJson(['[]', ...Array(kibibytes).fill('x'.repeat(1024))]).catch(({ remainder }) => remainder.length / 1024);
  expect([await keptOf(64), await keptOf(129)]).toEqual([64, 64]);
});

test("the shell's history keeps 1,000 lines", () => {
  const older = names(999).join('\n');
  vi.stubEnv('XDG_STATE_HOME', scratchFolder({ 'check-css/history': older }));
  onTestFinished(() => void vi.unstubAllEnvs());
  const oldestAfter = (line: string) => (addToHistory(line), [readHistory().length, readHistory().at(-1)]);
  expect(['a', 'b'].map(oldestAfter)).toEqual([
    [1000, 'item0'],
    [1000, 'item1'],
  ]);
});
