import { writeJson } from '../codecs/index.ts';
import type { Display, Format } from '../contracts/encoding.ts';
import type { Report } from '../contracts/report.ts';
import { reportLines } from './lines.ts';
import { renderText } from './text.ts';

interface ReportFormat {
  contentType: string;
  render: (report: Report, display: Display) => string | Uint8Array;
}

export const REPORT_FORMATS: Record<Format, ReportFormat> = {
  text: { contentType: 'text/plain; charset=utf-8', render: renderText },
  json: { contentType: 'application/json', render: (report) => `${writeJson(report, { pretty: true })}\n` },
  jsonl: {
    contentType: 'application/jsonl',
    render: (report) => Array.from(reportLines(report), (line) => `${writeJson(line)}\n`).join(''),
  },
};
