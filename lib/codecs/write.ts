// Writing one value or a sequence, shared by JSON and SMILE.
import { pipeline } from 'node:stream/promises';
import type { Formatter } from './tokens.ts';
import type { EncodeContext } from './values/encoders.ts';
import { ValueWalker, type WalkOptions } from './values/walker.ts';

export type Values = Iterable<unknown> | AsyncIterable<unknown>;

export interface DestinationOptions {
  /** End the destination after the last byte. Default true. */
  end?: boolean;
}

export function writeValue(
  format: EncodeContext['format'],
  formatter: Formatter,
  value: unknown,
  options: WalkOptions,
): Uint8Array<ArrayBuffer> {
  new ValueWalker(format, formatter, options).writeAtOnce(value);
  formatter.end();
  return formatter.output.take();
}

async function* outputOf(walker: ValueWalker, formatter: Formatter, values: Values): AsyncGenerator<Uint8Array> {
  const { output } = formatter;
  // An async sequence may wait long for its next value, so the output is flushed after each one.
  const isAsync = Symbol.asyncIterator in values;
  for await (const value of values) {
    for await (const _pause of walker.writeInSteps(value)) if (output.length > 0) yield output.take();
    if (isAsync && output.length > 0) yield output.take();
  }
  formatter.end();
  if (output.length > 0) yield output.take();
}

export async function writeValuesTo(
  format: EncodeContext['format'],
  formatter: Formatter,
  destination: NodeJS.WritableStream,
  values: Values,
  options: WalkOptions & DestinationOptions,
): Promise<void> {
  const chunks = outputOf(new ValueWalker(format, formatter, options), formatter, values);
  await pipeline(chunks, destination, { end: options.end ?? true });
}
