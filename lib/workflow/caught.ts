import { z } from 'zod';
import { parseJson } from '../codecs/index.ts';
import { ERROR_KINDS } from '../contracts/errors.ts';
import type { Notice } from '../contracts/notice.ts';
import type { Caught } from '../contracts/workflow.ts';

const MAX_CAUSE_LENGTH = 300;

const functionErrorSchema = z.object({ errorMessage: z.string() });

/** A function's error arrives as JSON in a text, and the platform's own as plain words. */
function wordsOf({ Cause }: Caught): string {
  try {
    return functionErrorSchema.parse(parseJson(Cause ?? '')).errorMessage;
  } catch {
    return Cause ?? '';
  }
}

export function causeOf(caught: Caught): string {
  return [caught.Error, wordsOf(caught).slice(0, MAX_CAUSE_LENGTH)].filter(Boolean).join(': ');
}

/** Our functions name their errors by code. */
export function runErrorOf(caught: Caught): Notice {
  if (Object.hasOwn(ERROR_KINDS, caught.Error)) return { code: caught.Error, message: wordsOf(caught) };
  return { code: 'workflow-failed', message: `The workflow failed (${causeOf(caught)}). Its execution says where.` };
}
