// UTF-8 has no form for half a surrogate pair, which JavaScript and JSON strings may hold. It is written as the three
// bytes of its code point, which Jackson reads back as the same half.
import { isUtf8 } from 'node:buffer';

export function encodeUtf8(text: string): Buffer {
  const parts = text.split(/(\p{Surrogate})/u).map((part, index) => {
    if (index % 2 === 0) return Buffer.from(part);
    const code = part.charCodeAt(0);
    return Buffer.of(0xed, 0x80 | ((code >> 6) & 0x3f), 0x80 | (code & 0x3f));
  });
  return parts.length === 1 ? (parts[0] as Buffer) : Buffer.concat(parts);
}

/** Undefined if the bytes are not text. */
export function decodeUtf8(bytes: Buffer, start: number, end: number): string | undefined {
  const text = bytes.toString('utf8', start, end);
  if (!text.includes('\ufffd')) return text;
  let decoded = '';
  for (const [index, part] of bytes
    .toString('latin1', start, end)
    .split(/(\xed[\xa0-\xbf][\x80-\xbf])/)
    .entries()) {
    const run = Buffer.from(part, 'latin1');
    if (index % 2 === 1)
      decoded += String.fromCharCode(0xd000 | ((run.readUInt8(1) & 0x3f) << 6) | (run.readUInt8(2) & 0x3f));
    else if (isUtf8(run)) decoded += run.toString();
    else return undefined;
  }
  return decoded;
}
