import { z } from 'zod';
import { parseJson, writeJson } from '../../../codecs/index.ts';
import { fetchBytes } from '../../../network/fetch.ts';

const MAX_ANSWER_BYTES = 256 * 2 ** 20;
/** A page has a deadline of its own. This one only frees the socket in the end. */
const COMMAND_LIMIT_MS = 3_600_000;

const answerSchema = z.object({ value: z.unknown() });
const failureSchema = z.object({ error: z.string(), message: z.string().catch('') });

/** Sends one W3C WebDriver command, and gives its value. A body makes it a POST. */
export type Send = (path: string, body?: object | 'DELETE') => Promise<unknown>;

export function webDriverAt(baseUrl: string, signal: AbortSignal): Send {
  return async (path, body) => {
    const answer = await fetchBytes(baseUrl.replace(/\/$/, '') + path, {
      ...(body === 'DELETE'
        ? { method: body }
        : body && { body: writeJson(body), headers: { 'content-type': 'application/json' } }),
      signal,
      maxBytes: MAX_ANSWER_BYTES,
      timeoutMs: COMMAND_LIMIT_MS,
    });
    const { value } = answerSchema.parse(parseJson(answer.body));
    if (answer.ok) return value;
    const { error, message } = failureSchema.parse(value);
    throw new Error(`${error}${message && `: ${message}`}`);
  };
}
