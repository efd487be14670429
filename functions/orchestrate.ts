import { randomUUID } from 'node:crypto';
import type { Handler } from 'aws-lambda';
import { z } from 'zod';
import { preflight } from '../lib/jobs/preflight.ts';
import { endRun } from '../lib/page/end-run.ts';
import { checkedHandler } from '../lib/contracts/handler.ts';
import { type Report, reportSchema } from '../lib/contracts/results/report.ts';
import { requestSchema } from '../lib/contracts/request/request.ts';
import { orchestrate, type Orchestration } from '../lib/run/orchestrate.ts';
import { handler as auditPage } from './audit-page.ts';

/** The long lists were checked piece by piece as they arrived, and going through them again delays every run's end. */
const outputSchema = reportSchema.extend({
  stylesheets: z.custom<Report['stylesheets']>(Array.isArray),
  pages: z.custom<Report['pages']>(Array.isArray),
});

/**
 * Carries out a request, with one `audit-page` invocation for each URL, and returns the report.
 * @example
 * const report = await handler({ urls: ['https://example.com'], crawl: true, path: 'out' });
 */
export const handler = checkedHandler(
  { name: 'orchestrate', input: requestSchema, output: outputSchema },
  async (request: z.output<typeof requestSchema>, context: Partial<Orchestration>) => {
    const runId = context.runId ?? randomUUID();
    const check = (): Promise<void> => preflight(request, runId, context);
    try {
      return await orchestrate(request, { runId, invoke: auditPage, preflight: check, ...context });
    } finally {
      endRun(runId);
    }
  },
) satisfies Handler;
