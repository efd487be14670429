import type { Context } from 'hono';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { parseJson, writeJson } from '../codecs/index.ts';
import { decodeText } from '../codecs/text.ts';
import { CheckCssError, messageOf } from '../contracts/errors.ts';

/**
 * Reporting millions of invalid values would block the service for many seconds.
 * @limit service Request body values: {MAX_VALUES}.
 */
const MAX_VALUES = 150_000;
const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;|$)/i;

function valueCountOf(value: unknown): number {
  const parts: unknown[] = Array.isArray(value) ? value : value instanceof Object ? Object.values(value) : [];
  return parts.reduce<number>((count, part) => count + valueCountOf(part), 1);
}

export function jsonResponse(context: Context, value: unknown, status: ContentfulStatusCode = 200): Response {
  const text = writeJson(value, { pretty: context.req.query('pretty') !== 'false' });
  return context.body(`${text}\n`, status, { 'content-type': 'application/json', 'cache-control': 'no-store' });
}

/** A form on another site can send any text, but not under this content type. */
export async function readJsonBody({ req }: Context): Promise<unknown> {
  if (!JSON_TYPE.test(req.header('content-type') ?? '')) {
    throw new CheckCssError('not-json', 'Send the request as JSON, with "Content-Type: application/json".');
  }
  const text = decodeText(new Uint8Array(await req.arrayBuffer()));
  let body: unknown;
  try {
    body = parseJson(text);
  } catch (thrown) {
    throw new CheckCssError('invalid-request', `The body is not JSON: ${messageOf(thrown)}`);
  }
  if (valueCountOf(body) <= MAX_VALUES) return body;
  throw new CheckCssError('body-too-large', `The body holds over ${MAX_VALUES} values. Name a sitemap instead.`);
}
