import { waitForReport } from '../../lib/aws/wait-for-report.ts';
import { lambdaHandler } from '../../lib/aws/lambda-handler.ts';
import { startAudit } from '../../lib/aws/workflow-backend.ts';
import { networkRequestSchema, toCheckedRequest } from '../../lib/contracts/request/network-request.ts';

/** Runs an audit and returns its report. Lambda retries with the same request id, so a retry starts no second run. */
export const handler = lambdaHandler(networkRequestSchema, async (request, { requestId, signal }) => {
  const { id } = await startAudit(toCheckedRequest(request), { idempotencyKey: `invoke\n${requestId}` });
  return { id, ...(await waitForReport(id, signal)) };
});
