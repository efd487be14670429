import type { DataFormat } from '../contracts/request/encoding.ts';
import { type JsonWriteOptions, writeJson } from './json/json.ts';
import { type SmileWriteOptions, writeSmile } from './smile/smile.ts';

interface DataWriter {
  contentType: string;
  write: (value: unknown, options?: JsonWriteOptions & SmileWriteOptions) => string | Uint8Array;
}

/** For each format, its content type and how to write one value as a whole file or response body. */
export const DATA_WRITERS: Record<DataFormat, DataWriter> = {
  json: { contentType: 'application/json', write: (value, options) => `${writeJson(value, options)}\n` },
  jsonl: {
    contentType: 'application/jsonl',
    write(value, options) {
      const items: unknown[] = Array.isArray(value) ? value : [value];
      return items.map((item) => `${writeJson(item, { ...options, pretty: false })}\n`).join('');
    },
  },
  smile: { contentType: 'application/x-jackson-smile', write: writeSmile },
};
