import { DATA_WRITERS } from '../codecs/data-formats.ts';
import type { Display, Format, WriterOptions } from '../contracts/encoding.ts';
import type { Report } from '../contracts/report.ts';
import { renderCsv } from './csv.ts';
import { reportLines } from './json-lines.ts';
import { renderMarkdown } from './markdown.ts';
import { renderText } from './text.ts';

interface ReportFormat {
  contentType: string;
  render: (report: Report, display: Display, options?: WriterOptions) => string | Uint8Array;
}

const { json, jsonl, smile } = DATA_WRITERS;

export const REPORT_FORMATS: Record<Format, ReportFormat> = {
  text: { contentType: 'text/plain; charset=utf-8', render: renderText },
  json: {
    contentType: json.contentType,
    render: (report, _, options) => json.write(report, { pretty: true, ...options }),
  },
  jsonl: {
    contentType: jsonl.contentType,
    render: (report, _, options) => jsonl.write([...reportLines(report)], options),
  },
  smile: { contentType: smile.contentType, render: (report, _, options) => smile.write(report, options) },
  csv: { contentType: 'text/csv; charset=utf-8', render: renderCsv },
  markdown: { contentType: 'text/markdown; charset=utf-8', render: renderMarkdown },
};
