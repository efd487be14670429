import { getBOMEncoding, legacyHookDecode, normalizeEncoding } from '@exodus/bytes/encoding.js';

const CHARSET_RULE_BYTES = 1024;

/** As CSS Syntax has it: a byte-order mark, else the header, else `@charset`, else the referring document. */
export function stylesheetEncoding(bytes: Uint8Array, contentType: string, referrerEncoding: string): string {
  const start = Buffer.from(bytes.subarray(0, CHARSET_RULE_BYTES)).toString('latin1');
  const declared = normalizeEncoding(/^@charset "([^"]*)";/.exec(start)?.[1] ?? '')?.replace(/^utf-16.*/, 'utf-8');
  const sent = normalizeEncoding(/charset="?([^";\s]+)/.exec(contentType)?.[1] ?? '');
  return getBOMEncoding(bytes) ?? sent ?? declared ?? normalizeEncoding(referrerEncoding) ?? 'utf-8';
}

export function decodeStylesheet(bytes: Uint8Array, contentType: string, referrerEncoding: string): string {
  return legacyHookDecode(bytes, stylesheetEncoding(bytes, contentType, referrerEncoding));
}
