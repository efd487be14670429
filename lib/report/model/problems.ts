// What a run warns of, and why it is incomplete.
import type { Notice } from '../../contracts/results/notice.ts';
import type { Page } from '../../contracts/results/page-result.ts';
import type { Report } from '../../contracts/results/report.ts';
import { countOf } from '../../text/figures.ts';
import { page, quiet, quote } from './inline.ts';
import type { Notices, Reader } from './section.ts';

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

const isMissingStylesheet = ({ code, message }: Notice): boolean =>
  code === 'resource-missing' && message.startsWith('The stylesheet ');

export function warningSections({ pages, warnings }: Report, medium: Reader['medium'] = 'terminal'): Notices[] {
  const audited = pages.filter(({ status }) => status === 'ok');
  const stylesheets = byMessage(audited, (each) => each.warnings.filter(isMissingStylesheet));
  const others = byMessage(audited, (each) => each.warnings.filter((notice) => !isMissingStylesheet(notice)));
  if (warnings.length + stylesheets.length + others.length === 0) return [];
  // No figure includes a stylesheet that did not load, so it is not folded away with the other warnings of pages.
  const unfolded = stylesheets.splice(0, medium === 'terminal' ? 0 : SHOWN_WARNINGS);
  const ofPages = { title: 'Warnings of pages', rows: [...stylesheets, ...others], shownCount: SHOWN_WARNINGS };
  const ofRun = [
    ...warnings.map(({ message }) => quote(message)),
    ...unfolded.map(({ message, where }) => [message, quiet(' (on ', where, ')')]),
  ];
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
