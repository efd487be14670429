import { buffer } from 'node:stream/consumers';
import type { Handler } from 'aws-lambda';
import { DATA_WRITERS } from '../lib/codecs/data-formats.ts';
import { transcode } from '../lib/codecs/transcode.ts';
import {
  dataFormatSchema,
  type Encoded,
  encodedSchema,
  encodeRequestSchemaFor,
} from '../lib/contracts/request/encoding.ts';
import { checkedHandler } from '../lib/contracts/handler.ts';
import type { Invocation } from '../lib/contracts/invocation.ts';
import { REPORT_FORMATS } from '../lib/report/formats/index.ts';
import type { ReadCheckout } from '../lib/report/formats/sarif.ts';
import { folderStore } from '../lib/store/folder-store.ts';
import { storedReportSchema } from '../lib/store/migrations/results.ts';
import { openStoredRun } from '../lib/store/stored-run.ts';

function toResponse(contentType: string, content: string | Uint8Array): Encoded {
  const isText = typeof content === 'string';
  return { contentType, body: isText ? content : Buffer.from(content).toString('base64'), isBase64Encoded: !isText };
}

/**
 * Encodes a value, a report or a stored run, or converts input that is already encoded.
 * @example
 * await handler({ value: { a: 1 } }); // its body is {"a":1}
 * await handler({ run: 'out', format: 'csv' }); // the run in the folder `out`, as CSV
 */
export const handler = checkedHandler(
  { name: 'encode-json', input: encodeRequestSchemaFor(storedReportSchema), output: encodedSchema },
  async (
    { value, input, report: inlineReport, run, format, display, isBase64Encoded, ...options },
    { store, readCheckout }: Invocation & { readCheckout?: ReadCheckout },
  ) => {
    const report = run ? (await openStoredRun(store ?? folderStore(run), run)).report : inlineReport;
    if (report) {
      const { contentType, render } = REPORT_FORMATS[format];
      return toResponse(contentType, render(report, display, { ...options, readCheckout }));
    }
    const to = dataFormatSchema.parse(format);
    const { contentType, write } = DATA_WRITERS[to];
    if (input === undefined) return toResponse(contentType, write(value, options));
    const bytes = await buffer(transcode(isBase64Encoded ? Buffer.from(input, 'base64') : input, { ...options, to }));
    return toResponse(contentType, to === 'smile' ? bytes : bytes.toString());
  },
) satisfies Handler;
