import type { Handler } from 'aws-lambda';
import { writeJson } from '../lib/codecs/index.ts';
import { encodedSchema, encodeRequestSchema } from '../lib/contracts/encoding.ts';
import { checkedHandler } from '../lib/contracts/handler.ts';
import { REPORT_FORMATS } from '../lib/report/formats.ts';
import { folderStore } from '../lib/run/folder-store.ts';
import { openStoredRun } from '../lib/run/stored-run.ts';

/** A value, a report or a stored run to encoded output. */
export const handler = checkedHandler(
  { name: 'encode-json', input: encodeRequestSchema, output: encodedSchema },
  async (event) => {
    if ('value' in event) {
      return {
        contentType: 'application/json',
        body: writeJson(event.value, { pretty: event.pretty }),
        isBase64Encoded: false,
      };
    }
    const { report } = 'report' in event ? event : await openStoredRun(folderStore(event.run), event.run);
    const { contentType, render } = REPORT_FORMATS[event.format];
    const body = render(report, event.display);
    const isText = typeof body === 'string';
    return { contentType, body: isText ? body : Buffer.from(body).toString('base64'), isBase64Encoded: !isText };
  },
) satisfies Handler;
