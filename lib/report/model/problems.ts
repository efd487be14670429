// What a run warns of, and why it is incomplete.
import type { Notice } from '../../contracts/results/notice.ts';
import type { Page } from '../../contracts/results/page-result.ts';
import type { Report } from '../../contracts/results/report.ts';
import { countOf } from '../../text/figures.ts';
import { page, quote } from './inline.ts';
import type { Notices } from './section.ts';

const SHOWN_FAILURES = 20;
const SHOWN_WARNINGS = 5;

function byMessage(pages: Page[], noticesOf: (page: Page) => Notice[]): Notices['ofPages']['rows'] {
  const firstPages = new Map<string, { url: string; count: number }>();
  for (const each of pages) {
    for (const { message } of noticesOf(each)) {
      const { url, count } = firstPages.get(message) ?? { url: each.url, count: 0 };
      firstPages.set(message, { url, count: count + 1 });
    }
  }
  return [...firstPages].map(([message, { url, count }]) => ({
    message: quote(message, 400),
    where: [page(url, 100), count > 1 ? ` and ${countOf(count - 1, 'other page')}` : ''],
  }));
}

export function warningSections({ pages, warnings }: Report): Notices[] {
  const rows = byMessage(pages, (each) => (each.status === 'ok' ? each.warnings : []));
  if (warnings.length + rows.length === 0) return [];
  const ofPages = { title: 'Warnings of pages', rows, shownCount: SHOWN_WARNINGS };
  const ofRun = warnings.map(({ message }) => quote(message));
  return [{ kind: 'notices', level: 'warning', title: 'Warnings', ofRun, ofPages }];
}

export function gapSections(
  { complete, pages, gaps }: Report,
  wording: Pick<Notices, 'title' | 'risk'> = { title: 'Incomplete:' },
): Notices[] {
  if (complete && gaps.length === 0) return [];
  const rows = byMessage(pages, ({ error, gaps: missed }) => (error && error.code !== 'cancelled' ? [error] : missed));
  const ofPages = { title: 'What went wrong on pages', rows, shownCount: SHOWN_FAILURES };
  return [{ kind: 'notices', level: 'gap', ...wording, ofRun: gaps.map(({ message }) => quote(message)), ofPages }];
}
