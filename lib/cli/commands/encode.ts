import { createReadStream } from 'node:fs';
import { transcode, type TranscodeOptions } from '../../codecs/transcode.ts';
import { CheckCssError } from '../../contracts/errors.ts';
import { whyUnreadable } from '../../discover/read-file.ts';
import { type Command, EXIT } from '../command.ts';
import type { OptionsOf } from '../../args/option-schemas.ts';
import { print, warnOfWindows1252 } from '../output.ts';

function transcodeOptionsOf(options: OptionsOf<'encode'>, file: string): TranscodeOptions {
  const { pretty, indent, lineBreak, keySeparator, itemSeparator, inlineArrays, sequence, ...others } = options;
  const layout = { indent, lineBreak, keySeparator, itemSeparator, inlineArrays };
  const isPretty = pretty || Object.values(layout).some((setting) => setting !== undefined);
  if (isPretty && options.to !== 'json') {
    throw new CheckCssError('invalid-request', `${options.to} has no layout: leave out --pretty and its options.`);
  }
  return {
    ...others,
    onWindows1252: warnOfWindows1252,
    pretty: isPretty && layout,
    sequence: sequence || /\.(jsonl|ndjson)$/i.test(file),
  };
}

async function* chunksOfFile(file: string): AsyncGenerator<Uint8Array> {
  try {
    yield* file === '-' ? process.stdin : createReadStream(file);
  } catch (thrown) {
    throw new CheckCssError(
      'path-unusable',
      `Cannot read ${file === '-' ? 'standard input' : file}: ${whyUnreadable(thrown)}.`,
    );
  }
}

export const run: Command<'encode'> = async ({ options, arguments: [file] }) => {
  if (file === undefined && process.stdin.isTTY) {
    throw new CheckCssError('invalid-request', 'Name a file, or pipe one in. See check-css encode --help');
  }
  if (options.to === 'smile' && process.stdout.isTTY) {
    throw new CheckCssError('invalid-request', 'SMILE is binary, so send it to a file: add > out.smile');
  }
  for await (const chunk of transcode(chunksOfFile(file ?? '-'), transcodeOptionsOf(options, file ?? '-'))) {
    if ((await print(chunk)) === 'closed') break;
  }
  return EXIT.done;
};
