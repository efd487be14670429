import { handle } from 'hono/aws-lambda';
import { log } from '../../lib/aws/logs.ts';
import { workflowBackend } from '../../lib/aws/workflow-backend.ts';
import { createApp } from '../../lib/http/app.ts';

/** An HTTP API gives up after 30 seconds. */
const MAX_ANSWER_SECONDS = 20;

/** The API. API Gateway has checked the caller's signature. */
export const handler = handle(
  createApp({
    backend: workflowBackend,
    access: { by: 'platform' },
    maxAnswerSeconds: MAX_ANSWER_SECONDS,
    logError: ({ code, message, cause }) => log('error', message, { code, stack: (cause as Error | undefined)?.stack }),
  }),
);
