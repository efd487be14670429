import type { Context } from 'aws-lambda';
import { z } from 'zod';
import { writeJson } from '../codecs/index.ts';
import { CheckCssError, toCheckCssError } from '../contracts/errors.ts';
import { checkInput } from '../contracts/input-problems.ts';
import { log } from './logs.ts';

/** Time to close a tab that hangs, and to store what happened. */
const MARGIN_MS = 20_000;
/** @limit aws Function's response: {MAX_ANSWER_BYTES}, then `answer-too-large`. */
const MAX_ANSWER_BYTES = 6_000_000;

export interface LambdaCall {
  requestId: string;
  /** Aborts shortly before Lambda would end the invocation. */
  signal: AbortSignal;
}

const ofRunSchema = z.object({ id: z.string() });

function checkSize(answer: unknown): void {
  if (Buffer.byteLength(writeJson(answer)) <= MAX_ANSWER_BYTES) return;
  throw new CheckCssError('answer-too-large', "The answer is over Lambda's 6 MB. Ask for less, or use the HTTP API.");
}

/** Checks the event, watches the deadline, and logs. An error reaches the caller with its code as `errorType`. */
export function lambdaHandler<Input extends z.ZodType, Output>(
  input: Input,
  handle: (event: z.output<Input>, call: LambdaCall) => Promise<Output>,
): (event: unknown, context: Pick<Context, 'awsRequestId' | 'getRemainingTimeInMillis'>) => Promise<Output> {
  return async (event, context) => {
    const requestId = context.awsRequestId;
    const deadline = new AbortController();
    const late = "Lambda's time ran out. Ask for fewer viewports, sitemaps or retries, or a shorter timeout.";
    const timer = setTimeout(
      () => deadline.abort(new CheckCssError('out-of-time', late)),
      context.getRemainingTimeInMillis() - MARGIN_MS,
    );
    try {
      const answer = await handle(checkInput(input, event), { requestId, signal: deadline.signal });
      checkSize(answer);
      return answer;
    } catch (thrown) {
      const { code, message, cause } = toCheckCssError(thrown);
      const runId = ofRunSchema.safeParse(event).data?.id;
      log('error', message, { runId, requestId, code, stack: cause instanceof Error ? cause.stack : undefined });
      // A new error, since Lambda logs every property of what it is thrown.
      throw Object.assign(new Error(message), { name: code });
    } finally {
      clearTimeout(timer);
    }
  };
}
