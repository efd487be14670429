// Lets text be edited as it streams, whatever its encoding, without changing a byte that is not edited.
import { charsetOf, decodeAnswer } from '../../codecs/text.ts';

/** Every other encoding of the web writes markup and addresses in ASCII, so Latin-1 can carry its bytes. */
type Carrier = 'latin1' | 'utf-16le' | 'utf-16be';

export type TextEdit = (texts: AsyncIterable<string>, decode: (text: string) => string) => AsyncIterable<string>;

function carrierOf(start: Buffer, charset: string): Carrier {
  const mark = start.toString('hex', 0, 2);
  if (mark === 'feff') return 'utf-16be';
  if (mark === 'fffe' || /^utf-16(le)?$/i.test(charset)) return 'utf-16le';
  return /^utf-16be$/i.test(charset) ? 'utf-16be' : 'latin1';
}

export async function* editedText(
  chunks: AsyncIterable<Buffer>,
  contentType: string,
  edit: TextEdit,
): AsyncGenerator<Buffer> {
  let carrier: Carrier | undefined;
  async function* texts(): AsyncGenerator<string> {
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    for await (const chunk of chunks) {
      carrier ??= carrierOf(chunk, charsetOf(contentType) ?? '');
      if (carrier === 'latin1') yield chunk.toString(carrier);
      else yield (decoder ??= new TextDecoder(carrier, { ignoreBOM: true })).decode(chunk, { stream: true });
    }
  }
  const decode = (text: string): string =>
    carrier === 'latin1' ? decodeAnswer(Buffer.from(text, carrier), contentType) : text;
  for await (const text of edit(texts(), decode)) {
    const bytes = Buffer.from(text, carrier?.startsWith('utf-16') ? 'utf16le' : 'latin1');
    if (bytes.length > 0) yield carrier === 'utf-16be' ? bytes.swap16() : bytes;
  }
}
