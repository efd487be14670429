// The site's answer, as a browser needs it from the proxy.
import type { IncomingMessage } from 'node:http';
import { decompressed } from '../../network/decompress.ts';
import { HOP_HEADER } from '../../network/fetch-transport.ts';
import { translated } from './addresses.ts';
import { type PolicyContext, widenedPolicies } from './content-policy.ts';
import { setCookieForProxy } from './cookies.ts';
import { rewrittenHtml } from './html.ts';
import { withoutIntegrity, withoutIntegrityIn } from './integrity.ts';
import { isFromWorker, opensPage } from './request.ts';
import { editedText, type TextEdit } from './text-stream.ts';

const HTML = /^(text\/html|application\/xhtml\+xml)\b/i;
const SCRIPT = /^[^;]*(java|ecma)script\b/i;
const OTHER_TEXT = /^(text\/(css|event-stream)|[^;]*(json|[/+]xml|\.html))\s*(;|$)/i;
const POLICY_HEADER = /^content-security-policy(-report-only)?$/;
/** These hold for the site's own host, or demand hashes that the proxy has taken away. */
const NOT_FOR_PROXY =
  /^(strict-transport-security|alt-svc|expect-ct|integrity-policy(-report-only)?|transfer-encoding)$/;
const DESCRIBES_BYTES = /^(content-(length|encoding|md5|digest)|(repr-)?digest|accept-ranges)$/;

type Header = [name: string, value: string];

export interface Answer {
  headers: Header[];
  body: AsyncIterable<Buffer>;
  /** Text that had to pass as it is, since it is packed in a way that we cannot unpack. */
  isUnreadable?: boolean;
}

export function headersForBrowser(request: IncomingMessage, answer: IncomingMessage, context: PolicyContext): Header[] {
  function valueOf(name: string, value: string): string {
    if (name === 'set-cookie') return setCookieForProxy(value, request.headers['user-agent'] ?? '');
    if (POLICY_HEADER.test(name)) return widenedPolicies(value, context);
    return context.addresses.toProxy(name === 'link' ? withoutIntegrity(value) : value);
  }
  return Object.entries(answer.headersDistinct)
    .filter(([name]) => !HOP_HEADER.test(name) && !NOT_FOR_PROXY.test(name))
    .flatMap(([name, values = []]) => values.map((value): Header => [name, valueOf(name, value)]));
}

function editFor(
  request: IncomingMessage,
  answer: IncomingMessage,
  url: URL,
  context: PolicyContext,
): TextEdit | undefined {
  const { 'content-type': type = '', 'content-disposition': disposition = '' } = answer.headers;
  const { toProxy } = context.addresses;
  const isDownload = /^\s*attachment/i.test(disposition);
  if (isDownload || answer.statusCode === 206) return undefined;
  if (HTML.test(type)) {
    const getsRecorder = opensPage(request) ? 'yes' : isFromWorker(request) ? 'if-whole' : 'no';
    const policies = String(answer.headers['content-security-policy'] ?? '');
    const isXml = !/^text/i.test(type);
    return (texts, decode) => rewrittenHtml(texts, { ...context, url, isXml, getsRecorder, policies, decode });
  }
  if (OTHER_TEXT.test(type)) return (texts) => translated(texts, toProxy);
  if (!SCRIPT.test(type)) return undefined;
  return (texts) => withoutIntegrityIn(translated(texts, toProxy));
}

export function answerForBrowser(
  request: IncomingMessage,
  answer: IncomingMessage,
  url: URL,
  context: PolicyContext,
): Answer {
  const headers = headersForBrowser(request, answer, context);
  const edit = editFor(request, answer, url, context);
  if (!edit || request.method === 'HEAD' || answer.statusCode === 204) return { headers, body: answer };
  const kept = headers.filter(([name]) => !DESCRIBES_BYTES.test(name));
  if (answer.statusCode === 304) return { headers: kept, body: answer };
  const bytes = decompressed(answer);
  if (!bytes) return { headers, body: answer, isUnreadable: true };

  const type = answer.headers['content-type'] ?? '';
  const body = editedText(bytes, type, edit);
  if (!HTML.test(type)) return { headers: kept, body };
  // A page has the recorder and what a script fetches has not, so no cache may give one for the other.
  const isValidator = (name: string): boolean => opensPage(request) && (name === 'etag' || name === 'last-modified');
  const varying: Header[] = isFromWorker(request) ? [] : [['vary', 'sec-fetch-mode']];
  return { headers: [...kept.filter(([name]) => !isValidator(name)), ...varying], body };
}
