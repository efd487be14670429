import { DATA_WRITERS } from '../../codecs/data-formats.ts';
import type { Display, Format, WriterOptions } from '../../contracts/request/encoding.ts';
import type { Report } from '../../contracts/results/report.ts';
import { renderCsv } from './csv.ts';
import { renderAnnotations } from './github.ts';
import { reportLines } from './json-lines.ts';
import { renderMarkdown } from './markdown.ts';
import { type ReadCheckout, renderSarif } from './sarif.ts';
import { renderText } from './text.ts';

interface ReportFormat {
  contentType: string;
  render: (
    report: Report,
    display: Display,
    options?: WriterOptions & { baseline?: Report; readCheckout?: ReadCheckout },
  ) => string | Uint8Array;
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
  sarif: {
    contentType: 'application/sarif+json',
    render: (report, _, options) => renderSarif(report, options?.baseline, options?.readCheckout),
  },
  github: {
    contentType: 'text/x-github-workflow-commands; charset=utf-8',
    render: (report, _, options) => renderAnnotations(report, options?.baseline),
  },
};
