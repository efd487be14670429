// Rewrites HTML as it streams. All that is not edited stays as the site wrote it.
import { Parser } from 'htmlparser2';
import { namesHashOf, OWN_PATH, type PolicyContext, widenedPolicies } from './content-policy.ts';
import { withoutIntegrity } from './integrity.ts';

export const RECORDER_PATH = `${OWN_PATH}recorder.js`;

export interface HtmlContext extends PolicyContext {
  url: URL;
  isXml: boolean;
  /** `if-whole`: only if the text starts as a document does. */
  getsRecorder: 'yes' | 'no' | 'if-whole';
  /** The policies of the headers, as the site sent them. */
  policies: string;
  /** What a browser reads in a part of the text. */
  decode: (text: string) => string;
}

/** The recorder goes before the first tag that is none of these, so it is in the head, after the doctype and the charset. */
const BEFORE_RECORDER = new Set(['html', 'head', 'meta', 'title', 'base']);
/** White space, and the bytes of a byte order mark. */
const BLANK = /^[\xef\xbb\xbf\ufeff\t\n\f\r ]*$/;
/** React's server data counts the bytes of its strings, so no address in it may change. */
const COUNTS_ITS_BYTES = /^\s*\(?self\.__(next_f|FLIGHT_DATA)\b/;

type Attributes = Record<string, string>;

function startTag(name: string, attributes: Attributes, written: string): string {
  const spelled = Object.entries(attributes).map(([key, value]) => ` ${key}="${value.replaceAll('"', '&quot;')}"`);
  return `<${name}${spelled.join('')}${written.endsWith('/>') ? '/' : ''}>`;
}

/** Templates escape the quotes of a policy's keywords, and the `+`, `/` and `=` of a hash. */
function unescaped(value: string): string {
  return value
    .replaceAll('&apos;', "'")
    .replace(/&#(x[\da-f]{2}|\d{2,3});/gi, (_, code: string) => String.fromCharCode(Number(code.replace(/^x/i, '0x'))));
}

export async function* rewrittenHtml(texts: AsyncIterable<string>, context: HtmlContext): AsyncGenerator<string> {
  const { addresses, nonce, url } = context;
  const { toProxy } = addresses;
  let { policies, getsRecorder } = context;
  /** The input from `heldFrom` on. What came before it is in `output`, or sent. */
  let [held, heldFrom, output] = ['', 0, ''];
  /** Where the last tag, comment or text that the parser has seen whole ends. */
  let parsedTo = 0;
  let isInTitle = false;
  /** An open script or style, which is held until its end. */
  let open: { name: string; attributes: Attributes; tagEnd: number } | undefined;

  function takeUpTo(index: number): string {
    const taken = held.slice(0, Math.max(0, index - heldFrom));
    held = held.slice(taken.length);
    heldFrom += taken.length;
    return taken;
  }
  const passUpTo = (index: number): void => void (output += toProxy(takeUpTo(index)));

  const noteParsed = (): void => void (parsedTo = parser.endIndex + 1);

  function addRecorderAt(index: number): void {
    if (getsRecorder === 'yes') {
      passUpTo(index);
      output += `<script src="${addresses.proxy.origin}${RECORDER_PATH}" nonce="${nonce}"></script>`;
    }
    getsRecorder = 'no';
  }

  /** The start tag of a script, style or link. Where a policy admitted it by a hash that is void now, our nonce does. */
  function checkedTag(name: string, attributes: Attributes, written: string, hasLostHash = false): string {
    const { integrity, ...others } = attributes;
    const isOwnFile = URL.parse(attributes.src ?? attributes.href ?? '', url.href)?.host === url.host;
    const voidHashes = integrity && isOwnFile ? unescaped(integrity).trim().split(/\s+/) : [];
    const needsNonce = hasLostHash || voidHashes.some((hash) => policies.includes(`'${hash}'`));
    if (voidHashes.length === 0 && !needsNonce) return toProxy(written);
    const kept = voidHashes.length > 0 ? others : attributes;
    return toProxy(startTag(name, needsNonce ? { nonce, ...kept } : kept, written));
  }

  function onopentag(name: string, attributes: Attributes, isImplied: boolean): void {
    if (isImplied || open) return;
    const [start, end] = [parser.startIndex, parser.endIndex + 1];
    parsedTo = end;
    isInTitle = name === 'title';
    if (name === 'html' && getsRecorder === 'if-whole') getsRecorder = 'yes';
    if (!BEFORE_RECORDER.has(name)) addRecorderAt(start);
    const isPolicy = name === 'meta' && attributes['http-equiv']?.toLowerCase() === 'content-security-policy';
    if (!isPolicy && name !== 'script' && name !== 'style' && name !== 'link') return;
    passUpTo(start);
    if (isPolicy) {
      const policy = unescaped(attributes.content ?? '');
      policies += `, ${policy}`;
      output += startTag(name, { ...attributes, content: widenedPolicies(policy, context) }, takeUpTo(end));
    } else if (name === 'link') output += checkedTag(name, attributes, takeUpTo(end));
    else open = { name, attributes, tagEnd: end };
  }

  function onclosetag(name: string, isImplied: boolean): void {
    isInTitle = false;
    if (open?.name === name) {
      const tag = takeUpTo(open.tagEnd);
      const text = takeUpTo(parsedTo);
      const isCode = name === 'script' && !/json/i.test(open.attributes.type ?? '');
      const changed = COUNTS_ITS_BYTES.test(text) ? text : toProxy(isCode ? withoutIntegrity(text) : text);
      const hasLostHash = changed !== text && namesHashOf(policies, context.decode(text));
      output += checkedTag(name, open.attributes, tag, hasLostHash) + changed;
      open = undefined;
    }
    if (isImplied) return;
    if (name === 'head') addRecorderAt(parser.startIndex);
    noteParsed();
  }

  function ontext(text: string): void {
    noteParsed();
    if (getsRecorder !== 'no' && !isInTitle && !BLANK.test(text)) addRecorderAt(parser.startIndex);
  }

  function onprocessinginstruction(name: string): void {
    if (name.toLowerCase() === '!doctype' && getsRecorder === 'if-whole') getsRecorder = 'yes';
  }

  const parser = new Parser(
    { onopentag, onclosetag, ontext, onprocessinginstruction, oncomment: noteParsed },
    { decodeEntities: false, xmlMode: context.isXml },
  );
  for await (const text of texts) {
    held += text;
    parser.write(text);
    if (!open) passUpTo(heldFrom + toProxy.settledLength(held.slice(0, Math.max(0, parsedTo - heldFrom))));
    yield output;
    output = '';
  }
  parser.end();
  addRecorderAt(Infinity);
  passUpTo(Infinity);
  yield output;
}
