import path from 'node:path';
import type { Display } from '../../contracts/request/encoding.ts';
import type { Report } from '../../contracts/results/report.ts';
import { runKeys } from '../../contracts/results/run-keys.ts';
import { countOf } from '../../text/figures.ts';
import { type Paint, painter, paragraphLines, safeText } from '../../text/terminal.ts';
import { wrapped } from '../../text/wrap.ts';
import { changeParagraphs } from './text-changes.ts';
import { problemParagraphs } from './text-problems.ts';
import { countTable, impactLines } from './text-selectors.ts';
import { stylesheetParagraphs } from './text-stylesheets.ts';
import { writtenInParagraphs } from './text-written-in.ts';

function storedFileLines({ pages, gaps }: Report, folder: string | undefined): string[] {
  if (folder === undefined || gaps.some(({ code }) => code === 'store-failed')) return [];
  const pictures = pages.reduce((sum, { screenshots }) => sum + screenshots.length, 0);
  const place = (key: string): string => safeText(path.join(folder, key));
  const picturesLine = `${countOf(pictures, 'screenshot')}: ${place(runKeys.screenshot(''))}`;
  return [`Report: ${place(runKeys.htmlReport)} and ${runKeys.report}`, ...(pictures > 0 ? [picturesLine] : [])];
}

function findingParagraphs(report: Report, display: Display, paint: Paint): string[][] {
  if (report.change) return changeParagraphs(report, report.change, { paint, all: display.all ?? false });
  return report.selectors.length > 0
    ? [countTable(report, paint, display)]
    : stylesheetParagraphs(report, display, paint);
}

/** The report for a person at a terminal. */
export function renderText(report: Report, display: Display): string {
  const { color, columns, path: folder } = display;
  const paint = painter(color);
  const isCountRun = report.selectors.length > 0;
  const paragraphs = [
    ...findingParagraphs(report, display, paint),
    ...problemParagraphs(report, paint),
    storedFileLines(report, folder),
    ...writtenInParagraphs(report, display, paint),
    isCountRun ? impactLines(report, paint) : [],
  ];
  return `${wrapped(paragraphLines(paragraphs).join('\n'), columns)}\n`;
}
