import { awaitedReport } from '../../lib/aws/awaited-report.ts';
import { lambdaHandler } from '../../lib/aws/lambda-handler.ts';
import { startAudit } from '../../lib/aws/workflow-backend.ts';
import { networkRequestSchema, toCheckedRequest } from '../../lib/contracts/network-request.ts';

/** A request to its report. Lambda keeps the request id when it repeats an invocation, so that makes no second run. */
export const handler = lambdaHandler(networkRequestSchema, async (request, { requestId, signal }) => {
  const { id } = await startAudit(toCheckedRequest(request), { idempotencyKey: `invoke\n${requestId}` });
  return { id, ...(await awaitedReport(id, signal)) };
});
