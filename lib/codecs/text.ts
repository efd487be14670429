// Turns bytes into text. jschardet tells an encoding that nothing declares, and the Encoding standard decodes.
import { isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import { getBOMEncoding, legacyHookDecode, normalizeEncoding } from '@exodus/bytes/encoding.js';
import type * as Detector from 'jschardet';
import { CheckCssError } from '../contracts/errors.ts';

/** A few accents in code are too little to tell one legacy encoding from another, so only the usual one is offered. */
const CANDIDATES = 'utf-8 utf-8-sig utf-16 utf-16-le utf-16-be utf-32 utf-32-le utf-32-be windows-1252'.split(' ');
const SAMPLE_BYTES = 1024;

/** The name that the Encoding standard has for it, or else `utf-32`. */
function detectedEncoding(bytes: Uint8Array): string {
  // Nearly all text is UTF-8, and need not wait for the detector, which also takes one stray zero for UTF-16.
  const start = bytes.subarray(0, SAMPLE_BYTES);
  if (isUtf8(bytes) && start.filter((byte) => byte === 0).length <= start.length / 8) return 'utf-8';
  // Loading it takes longer than the rest of the command's start.
  const { chardet } = createRequire(import.meta.url)('jschardet') as typeof Detector;
  const { encoding } = chardet.detect(bytes, { includeEncodings: CANDIDATES, maxBytes: bytes.length });
  if (/^utf-32/i.test(encoding ?? '')) return 'utf-32';
  return getBOMEncoding(bytes) ?? normalizeEncoding(encoding?.replace(/-(?=[lb]e$)/, '') ?? '') ?? 'utf-8';
}

/**
 * The encoding of a file as a person saved it. What it declares, as with `@charset`, counts only if its bytes are
 * not Unicode, since an editor converts a file and leaves its declaration.
 */
export function fileEncoding(bytes: Uint8Array, declared = ''): string {
  const [detected, named] = [detectedEncoding(bytes), normalizeEncoding(declared)];
  return detected === 'windows-1252' && named && !named.startsWith('utf-') ? named : detected;
}

/** Reads a user's file. The byte-order mark is dropped, and line ends stay as they are. Throws for UTF-32. */
export function decodeText(bytes: Uint8Array, declared?: string): string {
  const encoding = fileEncoding(bytes, declared);
  if (encoding === 'utf-32')
    throw new CheckCssError('invalid-request', 'UTF-32 cannot be read. Save the file as UTF-8');
  return legacyHookDecode(bytes, encoding).replace(/^\uFEFF+/, '');
}

/** The encoding that a `Content-Type` names, if browsers know it. */
export function charsetOf(contentType: string): string | null {
  return normalizeEncoding(/charset\s*=\s*["']?\s*([^\s"';/]+)/i.exec(contentType)?.[1] ?? '');
}

/** Reads a server's answer. As in a browser, the byte-order mark comes first and then the header. */
export function decodeAnswer(bytes: Uint8Array, contentType: string): string {
  return legacyHookDecode(bytes, charsetOf(contentType) ?? normalizeEncoding(detectedEncoding(bytes)) ?? 'utf-8');
}

export function splitLines(text: string, maxLines?: number): string[] {
  return text.split(/\r\n|[\n\r\u0085\u2028\u2029]/, maxLines);
}
