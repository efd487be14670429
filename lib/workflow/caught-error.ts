import { z } from 'zod';
import { parseJson } from '../codecs/index.ts';
import { isErrorCode } from '../contracts/errors.ts';
import type { Notice } from '../contracts/results/notice.ts';
import type { Caught } from '../contracts/workflow.ts';

const MAX_CAUSE_LENGTH = 300;

const functionErrorSchema = z.object({ errorMessage: z.string() });

/** Step Functions puts a function's error into `Cause` as JSON, and its own errors as plain text. */
function errorMessageOf({ Cause }: Caught): string {
  try {
    return functionErrorSchema.parse(parseJson(Cause ?? '')).errorMessage;
  } catch {
    return Cause ?? '';
  }
}

export function causeOf(caught: Caught): string {
  return [caught.Error, errorMessageOf(caught).slice(0, MAX_CAUSE_LENGTH)].filter(Boolean).join(': ');
}

/** The error of a failed run. Our functions use the error code as the error's name, so it survives a `Catch`. */
export function runErrorOf(caught: Caught): Notice {
  if (isErrorCode(caught.Error)) return { code: caught.Error, message: errorMessageOf(caught) };
  return { code: 'workflow-failed', message: `The workflow failed (${causeOf(caught)}). Its execution says where.` };
}
