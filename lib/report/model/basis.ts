// What a report's verdicts rest on. The HTML report bundles it too.
import type { Notice } from '../../contracts/results/notice.ts';
import type { View } from '../../contracts/results/page-result.ts';
import type { Report } from '../../contracts/results/report.ts';
import { countOf } from '../../text/figures.ts';

export const SOURCES_MISSING: Notice = {
  code: 'sources-missing',
  message:
    'The site has a form or a login, so its server sends markup that was not seen, such as error messages. ' +
    'Their rules may be called unused. Name the templates and code with --source DIR.',
};

/** Whether the server may send markup that neither the pages nor any source showed. */
export function missesServerMarkup({ warnings }: Pick<Report, 'warnings'>): boolean {
  return warnings.some(({ code }) => code === SOURCES_MISSING.code);
}

/** Such as `14 pages and 578 source files`. */
export function basisOf({
  auditedPageCount,
  sourceFileCount,
}: Pick<Report, 'auditedPageCount' | 'sourceFileCount'>): string {
  const pages = countOf(auditedPageCount, 'page');
  return sourceFileCount ? `${pages} and ${countOf(sourceFileCount, 'source file')}` : pages;
}

export const viewName = ({ browser, viewport }: View): string => `${browser} at ${viewport.width}×${viewport.height}`;
