import { buffer } from 'node:stream/consumers';
import type { Handler } from 'aws-lambda';
import { DATA_WRITERS } from '../lib/codecs/data-formats.ts';
import { transcode } from '../lib/codecs/transcode.ts';
import { dataFormatSchema, type Encoded, encodedSchema, encodeRequestSchema } from '../lib/contracts/encoding.ts';
import { checkedHandler } from '../lib/contracts/handler.ts';
import type { Invocation } from '../lib/contracts/invocation.ts';
import { REPORT_FORMATS } from '../lib/report/formats.ts';
import { folderStore } from '../lib/run/folder-store.ts';
import { openStoredRun } from '../lib/run/stored-run.ts';

function answer(contentType: string, content: string | Uint8Array): Encoded {
  const isText = typeof content === 'string';
  return { contentType, body: isText ? content : Buffer.from(content).toString('base64'), isBase64Encoded: !isText };
}

/** A value, encoded input, a report or a stored run to encoded output. */
export const handler = checkedHandler(
  { name: 'encode-json', input: encodeRequestSchema, output: encodedSchema },
  async ({ value, input, report: given, run, format, display, isBase64Encoded, ...options }, { store }: Invocation) => {
    const report = run ? (await openStoredRun(store ?? folderStore(run), run)).report : given;
    if (report) {
      const { contentType, render } = REPORT_FORMATS[format];
      return answer(contentType, render(report, display, options));
    }
    const to = dataFormatSchema.parse(format);
    const { contentType, write } = DATA_WRITERS[to];
    if (input === undefined) return answer(contentType, write(value, options));
    const bytes = await buffer(transcode(isBase64Encoded ? Buffer.from(input, 'base64') : input, { ...options, to }));
    return answer(contentType, to === 'smile' ? bytes : bytes.toString());
  },
) satisfies Handler;
