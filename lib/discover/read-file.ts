import { createReadStream, readFileSync } from 'node:fs';
import { addAbortSignal } from 'node:stream';
import { decodeText } from '../codecs/text.ts';
import { CheckCssError, type ErrorCode, messageOf, systemCodeOf } from '../contracts/errors.ts';

const REASONS: Record<string, string> = {
  ENOENT: 'there is no such file',
  EISDIR: 'it is a folder',
  EACCES: 'you may not read it',
};

/** Reads a user's file, a pipe, or standard input for `-`, and stops at the limit. */
export async function readUserFile(
  file: string,
  { what, code, maxMegabytes, signal }: { what: string; code: ErrorCode; maxMegabytes: number; signal?: AbortSignal },
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  try {
    const stream = file === '-' ? process.stdin : createReadStream(file);
    for await (const chunk of (signal ? addAbortSignal(signal, stream) : stream) as AsyncIterable<Buffer>) {
      bytes += chunk.length;
      if (bytes > maxMegabytes * 2 ** 20) throw new Error(`it is over the limit of ${maxMegabytes} MB`);
      chunks.push(chunk);
    }
  } catch (thrown) {
    throw new CheckCssError(code, `Cannot read the ${what} ${fileLabel(file)}: ${whyUnreadable(thrown)}.`);
  }
  return Buffer.concat(chunks);
}

/** For a file that only gives hints, so that failing to read it is no error. */
export function readTextIfAny(
  file: string | Buffer,
  decode: (bytes: Buffer) => string = decodeText,
): string | undefined {
  try {
    return decode(readFileSync(file));
  } catch {
    return undefined;
  }
}

export function fileLabel(file: string): string {
  return file === '-' ? '(standard input)' : file;
}

export function whyUnreadable(thrown: unknown): string {
  const code = systemCodeOf(thrown) ?? '';
  // Node lists such a name with replacement characters, and then finds no file by it.
  if (code === 'ENOENT' && messageOf(thrown).includes('\uFFFD')) return 'its name is not UTF-8';
  return REASONS[code] ?? messageOf(thrown);
}
