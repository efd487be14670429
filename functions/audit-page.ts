import type { Handler } from 'aws-lambda';
import { auditUrl } from '../lib/page/audit-url.ts';
import { preflight } from '../lib/jobs/preflight.ts';
import { checkedHandler } from '../lib/contracts/handler.ts';
import type { Invocation } from '../lib/contracts/invocation.ts';
import { pageRequestSchema } from '../lib/contracts/request/page-request.ts';
import { pageResultSchema } from '../lib/contracts/results/page-result.ts';
import { jobOf } from '../lib/jobs/index.ts';

/**
 * Audits one URL and returns its page result. The browser stays warm between invocations.
 * @example
 * const { status, counts } = await handler({ url: 'https://example.com', selectors: ['a'] });
 * // 'ok', { a: 1 }
 */
export const handler = checkedHandler(
  { name: 'audit-page', input: pageRequestSchema, output: pageResultSchema },
  async (request, invocation: Invocation) => {
    await preflight(request, request.runId, invocation);
    return auditUrl(request, jobOf(request), invocation);
  },
) satisfies Handler;
