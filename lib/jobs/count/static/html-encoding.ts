import { getBOMEncoding, normalizeEncoding } from '@exodus/bytes/encoding-lite.js';
import { charsetOf } from '../../../codecs/text.ts';

const MIN_SCANNED_BYTES = 1024;
const MAX_SCANNED_BYTES = 65_536;
/** Comments and scripts are matched only to be passed over. */
const HEAD_PART = /<!--[^]*?(?:-->|$)|<script[^]*?(?:<\/script|$)|<meta[\s/][^<>]*|<body/gi;

/** The standard looks at the first 1,024 bytes. Browsers look further, until the head ends. */
function declaredEncoding(start: string): string | undefined {
  for (const { 0: part, index } of start.matchAll(HEAD_PART)) {
    if (/^<body/i.test(part) && index > MIN_SCANNED_BYTES) break;
    const declares = /^<meta/i.test(part) && (!/\scontent\s*=/i.test(part) || /content-type/i.test(part));
    const encoding = declares && charsetOf(part);
    if (encoding) return encoding;
  }
  return normalizeEncoding(/^<\?xml[^>]*encoding=["']([\w-]+)/.exec(start)?.[1] ?? '') ?? undefined;
}

/** The order is that of the HTML standard: the byte-order mark, the header, `<meta>`, then the default. */
export function htmlEncoding(bytes: Uint8Array, contentType: string, isXml: boolean): string {
  const start = Buffer.from(bytes.subarray(0, MAX_SCANNED_BYTES)).toString('latin1');
  // A declaration that could be read as ASCII is not in UTF-16, whatever it says.
  const declared = declaredEncoding(start)?.replace(/^utf-16.*/, 'utf-8');
  return getBOMEncoding(bytes) ?? charsetOf(contentType) ?? declared ?? (isXml ? 'utf-8' : 'windows-1252');
}
