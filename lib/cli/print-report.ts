import { handler as encodeJson } from '../../functions/encode-json.ts';
import type { Format } from '../contracts/encoding.ts';
import type { Report } from '../contracts/report.ts';
import { print, say, usesColor } from './output.ts';

/** `folder` is where the run is kept, if it is. */
export async function printReport(report: Report, format: Format, folder: string | undefined): Promise<void> {
  const display = { color: usesColor(process.stdout), path: folder };
  const { body, isBase64Encoded } = await encodeJson({ report, format, display });
  await print(isBase64Encoded ? Buffer.from(body, 'base64') : body);
  // The text says so itself.
  if (format !== 'text' && !report.complete)
    say(`The report is incomplete. ${report.gaps.map(({ message }) => message).join(' ')}`);
}
