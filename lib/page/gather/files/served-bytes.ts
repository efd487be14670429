// A browser hands over a stylesheet as text. Pruning needs its bytes, if they are anything but that text in UTF-8.
import { decodeText, fileEncoding } from '../../../codecs/text.ts';
import { charsetRuleOf, decodeStylesheet, stylesheetEncoding } from '../../../css/decode.ts';
import type { Stylesheet } from '../../../contracts/results/stylesheet.ts';
import { contentTypeOf, fetchFile, type FetchedFile } from './files.ts';
import type { GatherContext } from '../context.ts';

/** A file on this machine is read as it was saved, and any other as a browser reads it. */
export function readStylesheetBytes(
  bytes: Uint8Array,
  file: Pick<FetchedFile, 'url' | 'headers'>,
  referrerEncoding: string,
): { text: string; encoding: string } {
  if (file.url.startsWith('file:')) {
    const declared = charsetRuleOf(bytes);
    return { text: decodeText(bytes, declared), encoding: fileEncoding(bytes, declared) };
  }
  const served = [bytes, contentTypeOf(file), referrerEncoding] as const;
  return { text: decodeStylesheet(...served), encoding: stylesheetEncoding(...served) };
}

function isPlainUtf8(text: string, { body, bodyBytes, headers }: FetchedFile): boolean {
  if (typeof body !== 'string') return Buffer.from(text).equals(body);
  const size = bodyBytes ?? (headers['content-encoding'] ? undefined : Number(headers['content-length']));
  return size === Buffer.byteLength(text) && !text.includes('\uFFFD');
}

/** Asks for the file again only if its size says that it has a byte-order mark or another encoding. */
export async function servedBytes(
  text: string,
  { file, referrerEncoding }: { file: FetchedFile; referrerEncoding: string },
  context: GatherContext,
): Promise<Stylesheet['source']> {
  if (isPlainUtf8(text, file)) return undefined;
  const again = typeof file.body === 'string' ? await fetchFile(file.url, context) : file;
  if ('body' in again && typeof again.body !== 'string') {
    if (isPlainUtf8(text, again)) return undefined;
    const { encoding, text: textOfBytes } = readStylesheetBytes(again.body, again, referrerEncoding);
    if (textOfBytes === text) return { encoding, base64: Buffer.from(again.body).toString('base64') };
  }
  // Without the true bytes, a mark makes the text read the same under any header or `@charset`.
  const isAscii = Buffer.byteLength(text) === text.length;
  return isAscii ? undefined : { encoding: 'utf-8', base64: Buffer.from(`\uFEFF${text}`).toString('base64') };
}
