import type { Context } from 'hono';
import type { ContentfulStatusCode } from 'hono/utils/http-status';
import { parseJson, writeJson } from '../codecs/index.ts';
import { decodeText } from '../codecs/text.ts';
import { CheckCssError, messageOf } from '../contracts/errors.ts';

const JSON_TYPE = /^application\/([\w.-]+\+)?json\s*(;|$)/i;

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
  try {
    return parseJson(text);
  } catch (thrown) {
    throw new CheckCssError('invalid-request', `The body is not JSON: ${messageOf(thrown)}`);
  }
}
