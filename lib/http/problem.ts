import { STATUS_CODES } from 'node:http';
import type { z } from 'zod';
import { writeJson } from '../codecs/index.ts';
import type { ProblemDetails } from '../contracts/audit.ts';
import { CheckCssError, type ErrorCode, toCheckCssError } from '../contracts/errors.ts';
import { explain, listProblems, type Problem } from '../contracts/input-problems.ts';

const MAX_NAMED_FIELDS = 100;
const RETRY_AFTER_SECONDS = 30;

const INTERNAL_DETAILS: Record<number, string> = {
  500: 'The service could not answer. Its log says why.',
  503: 'The service could not answer for the moment. Try again.',
};

export const STATUSES: Partial<Record<ErrorCode, number>> = {
  'token-refused': 401,
  'origin-refused': 403,
  'not-found': 404,
  'not-acceptable': 406,
  'report-unavailable': 409,
  'body-too-large': 413,
  'not-json': 415,
  'key-reused': 422,
  'queue-full': 429,
};

const HEADERS: Partial<Record<ErrorCode, Record<string, string>>> = {
  // Basic comes first, as some browsers read only one challenge.
  'token-refused': { 'www-authenticate': 'Basic realm="check-css", Bearer realm="check-css"' },
  'queue-full': { 'retry-after': String(RETRY_AFTER_SECONDS) },
};

class InvalidFieldsError extends CheckCssError {
  readonly errors: Problem[];

  constructor(problems: Problem[]) {
    super('invalid-request', listProblems(problems));
    this.errors = problems.slice(0, MAX_NAMED_FIELDS);
  }
}

/** The checked value, or an error that names each bad field. */
export function checkFields<Schema extends z.ZodType>(schema: Schema, value: unknown): z.output<Schema> {
  const checked = schema.safeParse(value);
  if (checked.success) return checked.data;
  throw new InvalidFieldsError(explain(schema, value));
}

/** An error as RFC 9457 problem details. An internal error's message is only logged, since it can hold local paths. */
export function problemResponse(
  thrown: unknown,
  logError: (error: CheckCssError) => void,
  isTransient = false,
): Response {
  const error = toCheckCssError(thrown);
  const status = isTransient ? 503 : (STATUSES[error.code] ?? (error.code.startsWith('invalid-') ? 400 : 500));
  if (status >= 500) logError(error);
  const problem: ProblemDetails = {
    type: 'about:blank',
    title: STATUS_CODES[status] ?? '',
    status,
    detail: INTERNAL_DETAILS[status] ?? error.message,
    code: error.code,
    errors: error instanceof InvalidFieldsError ? error.errors : undefined,
  };
  const headers = { 'content-type': 'application/problem+json', ...HEADERS[error.code] };
  return new Response(`${writeJson(problem, { pretty: true })}\n`, { status, headers });
}
