// The ways to write, for any format.
import { pipeline } from 'node:stream/promises';
import type { Formatter } from './tokens.ts';
import type { EncodeContext } from './values/encoders.ts';
import { ValueWalker, type WalkOptions } from './values/walker.ts';

export type Values = Iterable<unknown> | AsyncIterable<unknown>;

export interface DestinationOptions {
  /** End the destination after the last byte. Default true. */
  end?: boolean;
}

export function writeValue<Chunk>(
  format: EncodeContext['format'],
  formatter: Formatter<Chunk>,
  value: unknown,
  options: WalkOptions,
): Chunk {
  new ValueWalker(format, formatter, options).writeAtOnce(value);
  formatter.end();
  return formatter.take();
}

async function* outputOf<Chunk>(
  walker: ValueWalker<Chunk>,
  formatter: Formatter<Chunk>,
  values: Values,
): AsyncGenerator<Chunk> {
  // The next of an async sequence may be long in coming, so nothing is held back for it.
  const isLive = Symbol.asyncIterator in values;
  for await (const value of values) {
    for await (const _pause of walker.writeInSteps(value)) if (formatter.length > 0) yield formatter.take();
    if (isLive && formatter.length > 0) yield formatter.take();
  }
  formatter.end();
  if (formatter.length > 0) yield formatter.take();
}

export async function writeValuesTo<Chunk>(
  format: EncodeContext['format'],
  formatter: Formatter<Chunk>,
  destination: NodeJS.WritableStream,
  values: Values,
  options: WalkOptions & DestinationOptions,
): Promise<void> {
  const chunks = outputOf(new ValueWalker(format, formatter, options), formatter, values);
  await pipeline(chunks, destination, { end: options.end ?? true });
}
