import { handler as encodeJson } from '../../functions/encode-json.ts';
import type { Encoded, Format } from '../contracts/request/encoding.ts';
import type { Report } from '../contracts/results/report.ts';
import { readCheckout } from '../places/project-files.ts';
import { textLines } from '../report/formats/text.ts';
import { gapSections } from '../report/model/problems.ts';
import { painter } from '../text/terminal.ts';
import { columnsOf, print, printMessageLines, usesColor } from './output.ts';
import { reachLines } from '../report/model/reach.ts';

interface PrintOptions {
  format: Format;
  /** Whether the text's lists are printed whole. */
  all: boolean;
  /** Where the run is stored, if anywhere. */
  folder: string | undefined;
  baseline: Report | undefined;
}

export async function printEncoded({ body, isBase64Encoded }: Encoded): Promise<void> {
  await print(isBase64Encoded ? Buffer.from(body, 'base64') : body);
}

/** Says on standard error why a count or a verdict of `unused` could be wrong, for output that goes to a file or a program. */
export function printCaveats(report: Report, { doubtsUnused = false } = {}): void {
  printMessageLines([
    ...report.warnings
      .filter(({ code }) => code === 'evidence-ignored' || code === 'static')
      .map(({ message }) => message),
    ...(doubtsUnused ? reachLines(report) : []),
    ...textLines(gapSections(report, { title: 'The report is incomplete.' }), { paint: painter(false) }),
  ]);
}

export async function printReport(report: Report, { format, all, folder, baseline }: PrintOptions): Promise<void> {
  const display = { color: usesColor(process.stdout), columns: columnsOf(process.stdout), path: folder, all };
  await printEncoded(await encodeJson({ report, baseline, format, display }, { readCheckout }));
  const isOnScreenAlready = format === 'text' && process.stdout.isTTY && process.stderr.isTTY;
  // A table has no room for why its rows are only probably unused.
  if (!isOnScreenAlready) printCaveats(report, { doubtsUnused: format === 'csv' });
}
