import type { Format } from '../contracts/encoding.ts';
import type { Report } from '../contracts/report.ts';
import { REPORT_FORMATS } from '../report/formats.ts';
import { print, say, usesColor } from './output.ts';

/** `folder` is where the run is kept, if it is. */
export async function printReport(report: Report, format: Format, folder: string | undefined): Promise<void> {
  await print(REPORT_FORMATS[format].render(report, { color: usesColor(process.stdout), path: folder }));
  // The text says so itself.
  if (format !== 'text' && !report.complete)
    say(`The report is incomplete. ${report.gaps.map(({ message }) => message).join(' ')}`);
}
