import { EventEmitter } from 'node:events';
import { WriteError, type Path } from '../errors.ts';

type Pieces = AsyncIterable<unknown> | Iterable<unknown>;

export class Streamed {
  readonly source: Pieces;
  readonly kind: 'text' | 'bytes' | 'array';

  constructor(source: Pieces, kind: Streamed['kind']) {
    this.source = source;
    this.kind = kind;
  }
}

/**
 * Marks a field to be written as it arrives. A bare Readable or other async iterable is taken as `text`.
 * Mark every stream if there are several: a bare one that fails before its turn is an unhandled error.
 * @example
 * await writeJsonTo(response, { picture: streamed(createReadStream('page.png'), 'bytes') });
 */
export function streamed(source: Pieces, kind: Streamed['kind']): Streamed {
  // A Readable that fails before its turn would end the process. Reading it then throws the same error.
  if (source instanceof EventEmitter) source.on('error', () => {});
  return new Streamed(source, kind);
}

export async function* bytePieces(source: Pieces, path: Path): AsyncGenerator<Uint8Array> {
  for await (const piece of source) {
    if (piece instanceof Uint8Array) yield piece;
    else throw new WriteError('unwritable-value', 'its stream gives something other than bytes', path);
  }
}

/** No piece ends inside a character. */
export async function* textPieces(source: Pieces, path: Path): AsyncGenerator<string> {
  const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
  const decode = (bytes?: unknown): string => {
    try {
      return decoder.decode(bytes as Uint8Array | undefined, { stream: bytes !== undefined });
    } catch {
      const cure = "wrap it in streamed(source, 'bytes') or streamed(source, 'array')";
      throw new WriteError('unwritable-value', `its stream is not UTF-8 text; ${cure}`, path);
    }
  };
  let highSurrogate = '';
  for await (const piece of source) {
    const text = highSurrogate + (typeof piece === 'string' ? piece : decode(piece));
    highSurrogate = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
    yield text.slice(0, text.length - highSurrogate.length);
  }
  yield highSurrogate + decode();
}
