import { randomUUID } from 'node:crypto';
import type { Handler } from 'aws-lambda';
import type { z } from 'zod';
import { preflight } from '../lib/browser/preflight.ts';
import { closeTabsOf } from '../lib/browser/tabs.ts';
import { checkedHandler } from '../lib/contracts/handler.ts';
import { reportSchema } from '../lib/contracts/report.ts';
import { requestSchema } from '../lib/contracts/request.ts';
import { orchestrate, type Orchestration } from '../lib/run/orchestrate.ts';
import { handler as auditPage } from './audit-page.ts';

/** A request to its report, with one `audit-page` invocation for each URL. */
export const handler = checkedHandler(
  { name: 'orchestrate', input: requestSchema, output: reportSchema },
  async (request: z.output<typeof requestSchema>, context: Partial<Orchestration>) => {
    const runId = context.runId ?? randomUUID();
    const check = (): Promise<void> => preflight(request, runId, context);
    try {
      return await orchestrate(request, { runId, invoke: auditPage, preflight: check, ...context });
    } finally {
      closeTabsOf(runId);
    }
  },
) satisfies Handler;
