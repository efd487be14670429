import { getBOMEncoding, legacyHookDecode, normalizeEncoding } from '@exodus/bytes/encoding.js';

const CHARSET_RULE_BYTES = 1024;

/** The order is that of CSS Syntax: the byte-order mark, the header, `@charset`, then the referring document. */
export function stylesheetEncoding(bytes: Uint8Array, contentType: string, referrerEncoding: string): string {
  const start = Buffer.from(bytes.subarray(0, CHARSET_RULE_BYTES)).toString('latin1');
  const declared = normalizeEncoding(/^@charset "([^"]*)";/.exec(start)?.[1] ?? '')?.replace(/^utf-16.*/, 'utf-8');
  const fromHeader = normalizeEncoding(/charset="?([^";\s]+)/i.exec(contentType)?.[1] ?? '');
  return getBOMEncoding(bytes) ?? fromHeader ?? declared ?? normalizeEncoding(referrerEncoding) ?? 'utf-8';
}

export function decodeStylesheet(bytes: Uint8Array, contentType: string, referrerEncoding: string): string {
  return legacyHookDecode(bytes, stylesheetEncoding(bytes, contentType, referrerEncoding));
}
