// Converts token by token, so that no value is held whole, and digits, key order and repeated keys all survive.
import type { DataFormat } from '../contracts/request/encoding.ts';
import { CheckCssError } from '../contracts/errors.ts';
import { Decimal } from './decimal.ts';
import { DetectedInput } from './detect.ts';
import { describePosition, ReadError } from './errors.ts';
import { type JsonFormatOptions, JsonFormatter } from './json/formatter.ts';
import { layoutOf } from './json/layout.ts';
import { MAX_LOOKAHEAD_BYTES } from './limits.ts';
import { ItemUnwrapper, TopLevelCounter } from './sequence.ts';
import { type SmileFormatOptions, SmileFormatter } from './smile/formatter.ts';
import type { Source } from './source.ts';
import type { Formatter, TokenSink } from './tokens.ts';

/**
 * The output format of `transcode`, and the options of that format's writer.
 * @example
 * const options: TranscodeOptions = { to: 'json', pretty: true };
 */
export interface TranscodeOptions extends JsonFormatOptions, SmileFormatOptions {
  /** Default `json`. A sequence becomes an array in `json`, and a lone array becomes a sequence in `jsonl`. */
  to?: DataFormat;
  /** Take the input as a sequence, even if it has one value or none. */
  sequence?: boolean;
  /** If set, text that is not UTF-8 is read as windows-1252 instead of refused, and this function is called. */
  onWindows1252?: () => void;
}

type Reshaping = 'wrap' | 'unwrap' | 'keep-one' | 'keep';

async function chooseReshaping(input: DetectedInput, { to = 'json', sequence }: TranscodeOptions): Promise<Reshaping> {
  if (to === 'json') {
    const isSequence = sequence || (await input.lookAhead(({ valueCount }) => valueCount > 1)).valueCount > 1;
    return isSequence ? 'wrap' : 'keep-one';
  }
  if (to === 'smile' || sequence) return 'keep';
  const seen = await input.lookAhead(({ valueCount, startsWithArray }) => valueCount > (startsWithArray ? 1 : 0));
  return seen.startsWithArray && seen.valueCount === 1 ? 'unwrap' : 'keep';
}

function createFormatter(options: TranscodeOptions): Formatter {
  if (options.to === 'smile') return new SmileFormatter(options);
  if (options.to === 'jsonl') return new JsonFormatter({ ...options, pretty: false }, '\n');
  return new JsonFormatter(options, layoutOf(options.pretty).lineBreak || '\n');
}

/** Hands tokens to a formatter, with each decimal as a double where that prints the same digits. */
function numberChecker(formatter: Formatter, refuse: (problem: string) => never): TokenSink {
  return {
    startObject: () => formatter.startObject(),
    key: (name) => formatter.key(name),
    endObject: () => formatter.endObject(),
    startArray: () => formatter.startArray(),
    endArray: () => formatter.endArray(),
    scalar(read) {
      const value = read instanceof Decimal && String(Number(read.text)) === read.text ? Number(read.text) : read;
      const refusal = typeof value === 'number' || value instanceof Decimal ? formatter.refusal(value) : undefined;
      if (refusal) refuse(refusal);
      formatter.scalar(value);
    },
  };
}

async function* convert(input: DetectedInput, options: TranscodeOptions): AsyncGenerator<Uint8Array, void> {
  const formatter = createFormatter(options);
  const reshaping = await chooseReshaping(input, options);
  const checker = numberChecker(formatter, (problem) => {
    throw new CheckCssError('unwritable-value', `Cannot convert ${describePosition(parser.position())}: ${problem}.`);
  });
  const counter = new TopLevelCounter(reshaping === 'unwrap' ? new ItemUnwrapper(checker) : checker, () => {
    if (reshaping === 'wrap' || reshaping === 'keep') return;
    const problem = `a second value follows more than ${MAX_LOOKAHEAD_BYTES / 1024 / 1024} MiB; set the sequence option`;
    throw new ReadError('trailing-data', problem, parser.position());
  });
  const { parser, steps } = await input.read(counter);

  if (reshaping === 'wrap') formatter.startArray();
  for await (const _pause of steps)
    if (counter.valueCount > 0 && formatter.output.length > 0) yield formatter.output.take();
  if (counter.valueCount === 0 && !options.sequence) {
    throw new ReadError('empty-input', 'the input holds no value', parser.position());
  }
  if (reshaping === 'wrap') formatter.endArray();
  formatter.end();
  yield formatter.output.take();
}

/**
 * Converts JSON, JSON Lines or SMILE, whichever the source holds.
 * @example
 * await pipeline(transcode(createReadStream('report.json'), { to: 'smile' }), createWriteStream('report.smile'));
 */
export async function* transcode(source: Source, options: TranscodeOptions = {}): AsyncGenerator<Uint8Array, void> {
  const { nonFinite = 'error', onWindows1252 } = options;
  const input = new DetectedInput(source, { allowNonFinite: nonFinite !== 'error', onWindows1252 });
  try {
    yield* convert(input, options);
  } finally {
    await input.close();
  }
}
