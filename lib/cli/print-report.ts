import { handler as encodeJson } from '../../functions/encode-json.ts';
import type { Format } from '../contracts/encoding.ts';
import type { Report } from '../contracts/report.ts';
import { print, printMessage, usesColor } from './output.ts';

/** `folder` is where the run is stored, if anywhere. */
export async function printReport(report: Report, format: Format, folder: string | undefined): Promise<void> {
  const display = { color: usesColor(process.stdout), path: folder };
  const { body, isBase64Encoded } = await encodeJson({ report, format, display });
  await print(isBase64Encoded ? Buffer.from(body, 'base64') : body);
  // The text format includes this itself.
  if (format !== 'text' && !report.complete)
    printMessage(`The report is incomplete. ${report.gaps.map(({ message }) => message).join(' ')}`);
}
