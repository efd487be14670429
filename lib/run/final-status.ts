import type { Audit } from '../contracts/audit.ts';
import type { Report } from '../contracts/results/report.ts';

function whyNoPage({ pages, gaps }: Pick<Report, 'pages' | 'gaps'>): string {
  const first = pages.find(({ error }) => error)?.error ?? pages[0]?.warnings[0];
  const reasons = gaps.filter(({ code }) => code !== 'no-pages').map(({ message }) => message);
  return ['No page was audited.', ...reasons, ...(first ? [`The first: ${first.message}`] : [])].join(' ');
}

/**
 * How an audit with this report ends. One that saw no page has failed, so that alarms sound and no schedule compares
 * with it. It keeps its report, which says what happened to each page.
 */
export function finalStatusOf(
  report: Pick<Report, 'auditedPageCount' | 'complete' | 'pages' | 'gaps'>,
  isCancelled: boolean,
): Pick<Audit, 'status' | 'complete' | 'error'> {
  const { auditedPageCount, complete } = report;
  if (isCancelled) return { status: 'cancelled', complete };
  if (auditedPageCount > 0) return { status: 'done', complete };
  return { status: 'failed', complete, error: { code: 'no-pages', message: whyNoPage(report) } };
}
