// What a report's verdicts rest on. The HTML report bundles it too.
import type { Notice } from '../../contracts/results/notice.ts';
import type { Report } from '../../contracts/results/report.ts';
import type { SourcePlace } from '../../contracts/results/source-facts.ts';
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

/** What an incomplete report may have wrong. */
export function riskOfGaps({ change }: Pick<Report, 'change'>): string {
  return `${change ? 'More may change' : 'What it calls unused may be used'} where it could not look.`;
}

/** Such as `14 pages and 578 source files`. */
export function basisOf({
  auditedPageCount,
  sourceFileCount,
}: Pick<Report, 'auditedPageCount' | 'sourceFileCount'>): string {
  const pages = countOf(auditedPageCount, 'page');
  return sourceFileCount ? `${pages} and ${countOf(sourceFileCount, 'source file')}` : pages;
}

/** Such as `app/alert.html:3, as alert-*`. */
export function formatSourcePlace({ file, line, pattern }: SourcePlace): string {
  return `${file}:${line}${pattern === undefined ? '' : `, as ${pattern}`}`;
}
