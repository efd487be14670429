import { type Context, Hono } from 'hono';
import { bodyLimit } from 'hono/body-limit';
import { streamSSE } from 'hono/streaming';
import { parseJson, writeJson } from '../codecs/index.ts';
import { type Audit, isFinished } from '../contracts/audit.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { networkRequestSchema, toCheckedRequest } from '../contracts/request/network-request.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import type { Backend } from './backend.ts';
import { jsonResponse, readJsonBody } from './json.ts';
import {
  listQuerySchema,
  MAX_BODY_BYTES,
  MAX_WAIT_SECONDS,
  auditFromPath,
  preferredWaitSeconds,
  startHeadersSchema,
} from './parameters.ts';
import { checkFields } from './problem.ts';

/**
 * @limit service Report inside the response to `POST /audits`: {MAX_INLINE_REPORT_BYTES}, then get it from `/report`.
 */
const MAX_INLINE_REPORT_BYTES = 3_000_000;
/** Proxies drop a connection that is silent for long. */
const HEARTBEAT_MS = 15_000;

const limitBody = bodyLimit({
  maxSize: MAX_BODY_BYTES,
  onError: () => {
    throw new CheckCssError('body-too-large', 'The body is over 5 MB. Name a sitemap instead of listing its pages.');
  },
});

/** Runs `use` with a signal that aborts when the caller has gone or the time is up. */
async function whileCallerWaits(
  { req }: Context,
  seconds: number | undefined,
  use: (signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const finished = new AbortController();
  const end = (): void => finished.abort();
  const timer = seconds === undefined ? undefined : setTimeout(end, seconds * 1000);
  req.raw.signal.addEventListener('abort', end);
  await use(finished.signal).finally(() => clearTimeout(timer));
}

/** Starting, following and ending audits. */
export function auditRoutes(backend: Backend, maxAnswerSeconds?: number): Hono {
  async function afterPreferredWait(context: Context, audit: Audit): Promise<Audit> {
    const seconds = Math.min(preferredWaitSeconds(context), maxAnswerSeconds ?? MAX_WAIT_SECONDS);
    if (seconds === 0 || isFinished(audit)) return audit;
    let latest = audit;
    await whileCallerWaits(context, seconds, async (signal) => {
      for await (const { type, data } of backend.watch(audit.id, { signal, withPages: false })) {
        if (type === 'audit') latest = data;
      }
    });
    return latest;
  }

  async function smallReportOf({ id, complete }: Audit): Promise<unknown> {
    const bytes = complete === undefined ? undefined : await backend.runStore(id).get(runKeys.report);
    return bytes && bytes.length <= MAX_INLINE_REPORT_BYTES ? parseJson(bytes) : undefined;
  }

  return new Hono()
    .post('/', limitBody, async (context) => {
      const request = toCheckedRequest(checkFields(networkRequestSchema, await readJsonBody(context)));
      const { 'idempotency-key': key } = checkFields(startHeadersSchema, context.req.header());
      const audit = await afterPreferredWait(context, await backend.start(request, key));
      context.header('location', `/audits/${audit.id}`);
      if (preferredWaitSeconds(context) === 0 || !isFinished(audit)) return jsonResponse(context, audit, 202);
      return jsonResponse(context, { ...audit, report: await smallReportOf(audit) });
    })
    .get('/', async (context) => {
      return jsonResponse(context, await backend.list(checkFields(listQuerySchema, context.req.query())));
    })
    .get('/:id', async (context) => {
      const audit = await afterPreferredWait(context, await auditFromPath(context, backend));
      if (backend.pollSeconds && !isFinished(audit)) context.header('retry-after', String(backend.pollSeconds(audit)));
      return jsonResponse(context, audit);
    })
    .post('/:id/cancel', async (context) => {
      await backend.cancel((await auditFromPath(context, backend)).id);
      return jsonResponse(context, await auditFromPath(context, backend));
    })
    .delete('/:id', async (context) => {
      await backend.remove((await auditFromPath(context, backend)).id);
      return context.body(null, 204);
    })
    .get('/:id/events', async (context) => {
      const { id } = await auditFromPath(context, backend);
      return streamSSE(context, async (stream) => {
        const heartbeat = setInterval(() => void stream.write(':\n\n'), HEARTBEAT_MS);
        await whileCallerWaits(context, maxAnswerSeconds, async (signal) => {
          for await (const { type, data } of backend.watch(id, { signal, withPages: true })) {
            await stream.writeSSE({ event: type, data: writeJson(data) });
          }
        }).finally(() => clearInterval(heartbeat));
      });
    });
}
