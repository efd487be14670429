import { handler as encodeJson } from '../../functions/encode-json.ts';
import type { Format } from '../contracts/encoding.ts';
import type { Report } from '../contracts/report.ts';
import { incompleteLines } from '../report/text-problems.ts';
import { painter } from '../text/terminal.ts';
import { columnsOf, print, printMessageLines, usesColor } from './output.ts';

interface PrintOptions {
  format: Format;
  /** Whether the text's lists are printed whole. */
  all: boolean;
  /** Where the run is stored, if anywhere. */
  folder: string | undefined;
}

export async function printReport(report: Report, { format, all, folder }: PrintOptions): Promise<void> {
  const display = { color: usesColor(process.stdout), columns: columnsOf(process.stdout), path: folder, all };
  const { body, isBase64Encoded } = await encodeJson({ report, format, display });
  await print(isBase64Encoded ? Buffer.from(body, 'base64') : body);
  const isOnScreenAlready = format === 'text' && process.stdout.isTTY && process.stderr.isTTY;
  if (!isOnScreenAlready) printMessageLines(incompleteLines(report, 'The report is incomplete.', painter(false)));
}
