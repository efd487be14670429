import { type APIGatewayProxyResult, handle, type LambdaEvent } from 'hono/aws-lambda';
import { log } from '../../lib/aws/logs.ts';
import { workflowBackend } from '../../lib/aws/workflow-backend.ts';
import { createApp } from '../../lib/http/app.ts';

/**
 * An HTTP API gives up after 30 seconds.
 * @limit aws `Prefer: wait` and `/events` end after {MAX_ANSWER_SECONDS}.
 */
const MAX_ANSWER_SECONDS = 20;

const answer = handle(
  createApp({
    backend: workflowBackend,
    access: { by: 'platform' },
    maxAnswerSeconds: MAX_ANSWER_SECONDS,
    logError: ({ code, message, cause }) => log('error', message, { code, stack: (cause as Error | undefined)?.stack }),
  }),
);

/** The API. API Gateway has checked the caller's signature. */
export async function handler(event: LambdaEvent): Promise<APIGatewayProxyResult> {
  const result: APIGatewayProxyResult = await answer(event);
  // API Gateway gets even an event stream in one piece, and frames it by itself.
  for (const name of ['transfer-encoding', 'connection']) delete result.headers?.[name];
  return result;
}
