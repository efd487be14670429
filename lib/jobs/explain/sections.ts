// The report of `--explain`: that of the count, with each selector's declarations.
import type { Report } from '../../contracts/results/report.ts';
import type { JobSections, Reader, Section } from '../../report/model/section.ts';
import { declarationSections } from './declaration-sections.ts';

export function explainSections(count: JobSections): JobSections {
  const explained = ({ selectors }: Report, reader: Reader): Section[] =>
    selectors.flatMap((verdict) => declarationSections(verdict, reader));
  return {
    ...count,
    risk: 'What it says never wins may win',
    // The declarations are the answer, so they stand where the eye is: first on a page, and last in a terminal.
    body: (report, reader) => [
      ...(reader.medium === 'terminal' ? [] : explained(report, reader)),
      ...count.body(report, reader),
    ],
    closing: (report, reader) => [...(count.closing?.(report, reader) ?? []), ...explained(report, reader)],
  };
}
