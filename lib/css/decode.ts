import { getBOMEncoding, legacyHookDecode, normalizeEncoding } from '@exodus/bytes/encoding.js';
import { charsetOf } from '../codecs/text.ts';

const CHARSET_RULE_BYTES = 1024;

/** What a stylesheet's `@charset` names. */
export function charsetRuleOf(bytes: Uint8Array): string | undefined {
  const start = Buffer.from(bytes.subarray(0, CHARSET_RULE_BYTES)).toString('latin1');
  return normalizeEncoding(/^@charset "([^"]*)";/.exec(start)?.[1] ?? '')?.replace(/^utf-16.*/, 'utf-8');
}

/** The order is that of CSS Syntax: the byte-order mark, the header, `@charset`, then the referring document. */
export function stylesheetEncoding(bytes: Uint8Array, contentType: string, referrerEncoding: string): string {
  const declared = getBOMEncoding(bytes) ?? charsetOf(contentType) ?? charsetRuleOf(bytes);
  return declared ?? normalizeEncoding(referrerEncoding) ?? 'utf-8';
}

export function decodeStylesheet(bytes: Uint8Array, contentType: string, referrerEncoding: string): string {
  return legacyHookDecode(bytes, stylesheetEncoding(bytes, contentType, referrerEncoding));
}
