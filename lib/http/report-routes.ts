import { type Context, Hono } from 'hono';
import { accepts } from 'hono/accepts';
import { getMimeType } from 'hono/utils/mime';
import { z } from 'zod';
import { writeJson } from '../codecs/index.ts';
import { type Audit, isFinished } from '../contracts/audit.ts';
import { FORMATS } from '../contracts/request/defaults.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { quoted } from '../contracts/input-problems.ts';
import { runKeys } from '../contracts/results/run-keys.ts';
import { REPORT_FORMATS } from '../report/formats/index.ts';
import { openStoredRun } from '../store/stored-run.ts';
import type { Backend } from './backend.ts';
import { jsonResponse } from './json.ts';
import { storeLinkedReport } from './linked-report.ts';
import { auditFromPath } from './parameters.ts';
import { checkFields } from './problem.ts';

/** Lambda answers with at most 6 MB, and binary data grows by a third on the way. */
const MAX_UNLINKED_BYTES = 4_000_000;
const TOP_FILES: string[] = [runKeys.report, runKeys.htmlReport];
const UNSAFE_KEY = /(^|\/)(\.|\/|$)|[\\:\p{Cc}]|[^/]{256}/u;
/** The HTML report holds text from audited pages. If any of it ever ran as script, it could not call the API. */
const FILE_POLICY = "connect-src 'none'; form-action 'none'; base-uri 'none'; frame-ancestors 'none'";

export const reportQuerySchema = z.object({
  format: z
    .enum([...FORMATS, 'html'])
    .optional()
    .describe('Wins over the Accept header.'),
});
type ServedFormat = NonNullable<z.infer<typeof reportQuerySchema>['format']>;

/** By media type, without its parameters. */
export const SERVED_FORMATS = new Map<string, ServedFormat>([
  ...FORMATS.map((format) => [REPORT_FORMATS[format].contentType.replace(/;.*/, ''), format] as const),
  ['text/html', 'html'],
]);

function wantedFormat(context: Context): ServedFormat {
  const { format } = checkFields(reportQuerySchema, context.req.query());
  const supports = [...new Set(['application/json', ...SERVED_FORMATS.keys()])];
  const takesAnything = (context.req.header('accept') || '*/*').includes('*/*');
  const accepted = accepts(context, { header: 'Accept', supports, default: takesAnything ? 'application/json' : '' });
  const wanted = format ?? SERVED_FORMATS.get(accepted);
  if (wanted) return wanted;
  throw new CheckCssError('not-acceptable', `Accept one of ${supports.join(', ')}, or pass ?format=.`);
}

function requireReport({ id, status, complete, error }: Audit): void {
  if (complete !== undefined) return;
  const why = isFinished({ status })
    ? `There is no report: the audit ${error ? `failed. ${error.message}` : 'was cancelled before it could make one.'}`
    : `The audit is still ${status}. Wait until /audits/${id} says "done".`;
  throw new CheckCssError('report-unavailable', why);
}

function bytesResponse(context: Context, content: string | Uint8Array, contentType: string): Response {
  const headers = { 'content-type': contentType, 'content-security-policy': FILE_POLICY, 'cache-control': 'private' };
  return context.body(typeof content === 'string' ? content : (content as Uint8Array<ArrayBuffer>), 200, headers);
}

/** A run's files sit beside its report, as in a folder, so that the relative paths in a report lead to them. */
export function reportRoutes(backend: Backend): Hono {
  async function storedFile(context: Context, id: string, key: string): Promise<Response> {
    const store = backend.runStore(id);
    const contentType = getMimeType(key) ?? 'application/octet-stream';
    const isOfRun = TOP_FILES.includes(key) || (key.startsWith(runKeys.folder) && !UNSAFE_KEY.test(key));
    if (isOfRun && backend.linkTo && (await store.has(key))) {
      return context.redirect(await backend.linkTo(id, key, contentType), 303);
    }
    const bytes = isOfRun ? await store.get(key) : undefined;
    if (bytes) return bytesResponse(context, bytes, contentType);
    throw new CheckCssError('not-found', `The audit has no file ${quoted(key)}.`);
  }

  async function htmlReport(context: Context, id: string): Promise<Response> {
    const linkTo = backend.linkTo?.bind(backend, id);
    const key = linkTo ? await storeLinkedReport(backend.runStore(id), linkTo) : runKeys.htmlReport;
    if (!linkTo || key === runKeys.htmlReport) return storedFile(context, id, key);
    return context.redirect(await linkTo(key, 'text/html; charset=utf-8'), 303);
  }

  async function linkIfLarge(
    id: string,
    name: string,
    body: string | Uint8Array,
    contentType: string,
  ): Promise<string | undefined> {
    if (!backend.linkTo || Buffer.byteLength(body) <= MAX_UNLINKED_BYTES) return undefined;
    await backend.runStore(id).put(`rendered/${name}`, body);
    return backend.linkTo(id, `rendered/${name}`, contentType);
  }

  return new Hono()
    .get('/:id/report', async (context) => {
      const [audit, format] = [await auditFromPath(context, backend), wantedFormat(context)];
      requireReport(audit);
      context.header('vary', 'accept');
      if (format === 'html') return htmlReport(context, audit.id);
      const isCompact = format === 'json' && context.req.query('pretty') === 'false';
      if (format === 'json' && !isCompact) return storedFile(context, audit.id, runKeys.report);

      const { report } = await openStoredRun(backend.runStore(audit.id));
      const { contentType, render } = REPORT_FORMATS[format];
      const body = isCompact ? writeJson(report) : render(report, { color: false });
      const link = await linkIfLarge(audit.id, `report.${format}`, body, contentType);
      return link ? context.redirect(link, 303) : bytesResponse(context, body, contentType);
    })
    .get('/:id/diff', async (context) => {
      const audit = await auditFromPath(context, backend);
      if (audit.schedule?.changed !== undefined) return storedFile(context, audit.id, runKeys.diff);
      throw new CheckCssError(
        'not-found',
        "There is no diff. A schedule's runs get one when done, from its second on.",
      );
    })
    .get('/:id/files', async (context) => {
      const { id } = await auditFromPath(context, backend);
      const store = backend.runStore(id);
      const files: string[] = [];
      for await (const key of store.list(runKeys.folder)) files.push(key);
      for (const key of TOP_FILES) if (await store.has(key)) files.push(key);
      const link = await linkIfLarge(id, 'files.json', writeJson({ files }), 'application/json');
      return link ? context.redirect(link, 303) : jsonResponse(context, { files });
    })
    .get('/:id/:file{.+}', async (context) => {
      const [{ id }, key] = [await auditFromPath(context, backend), context.req.param('file')];
      // A browser is to see the pictures. Anyone else is copying the run, and gets the file as it is stored.
      const isViewed = key === runKeys.htmlReport && context.req.header('accept')?.includes('text/html');
      return isViewed ? htmlReport(context, id) : storedFile(context, id, key);
    });
}
