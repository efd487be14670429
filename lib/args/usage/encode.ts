import { DATA_FORMATS, NON_FINITE_FORMS } from '../../contracts/request/defaults.ts';
import { type CommandUsage, parseNumber } from './usage.ts';

function parseIndent(text: string): unknown {
  const indent = text === 'tab' ? '\t' : parseNumber(text);
  if (indent === text) throw new Error(`must be a number of spaces or "tab", not "${text}"`);
  return indent;
}

function parseLineBreak(text: string): string {
  const lineBreak = new Map(Object.entries({ lf: '\n', crlf: '\r\n', none: '' })).get(text.toLowerCase());
  if (lineBreak === undefined) throw new Error(`must be lf, crlf or none, not "${text}"`);
  return lineBreak;
}

export const encodeUsage: CommandUsage = {
  synopsis: '[FILE | -] [options]',
  description: 'Convert between JSON, JSON Lines and SMILE',
  argumentCount: [0, 1],
  options: {
    Options: [
      { flag: 'to', letter: 't', key: 'to', value: 'NAME', help: `${DATA_FORMATS.join(', ')} (default: json)` },
      { flag: 'sequence', key: 'sequence', help: 'take the input as a sequence, even if it has one value or none' },
      {
        flag: 'non-finite',
        key: 'nonFinite',
        value: 'FORM',
        help: `NaN and Infinity in JSON: ${NON_FINITE_FORMS.join(', ')} (default: error)`,
      },
    ],
    'Layout of JSON, each of which implies --pretty': [
      { flag: 'pretty', key: 'pretty', help: 'one field or item on each line' },
      { flag: 'indent', key: 'indent', value: 'N', parse: parseIndent, help: 'spaces, or "tab" (default: 2)' },
      {
        flag: 'line-break',
        key: 'lineBreak',
        value: 'NAME',
        parse: parseLineBreak,
        help: 'lf, crlf or none (default: lf)',
      },
      { flag: 'key-separator', key: 'keySeparator', value: 'TEXT', help: 'after a key (default: ": ")' },
      { flag: 'item-separator', key: 'itemSeparator', value: 'TEXT', help: 'between items and fields (default: ",")' },
      { flag: 'inline-arrays', key: 'inlineArrays', help: "start no new line for an array's items" },
    ],
    'Escapes in JSON and JSON Lines': [
      { flag: 'escape-non-ascii', key: 'escapeNonAscii', help: 'write é as \\u00e9' },
      { flag: 'escape-line-separators', key: 'escapeLineSeparators', help: 'escape U+2028 and U+2029' },
      { flag: 'escape-slashes', key: 'escapeSlashes', help: 'write / as \\/' },
    ],
    SMILE: [
      { flag: 'no-shared-names', key: 'sharedNames', help: 'write a repeated key in full' },
      { flag: 'no-shared-values', key: 'sharedValues', help: 'write a repeated string in full' },
      { flag: 'raw-binary', key: 'rawBinary', help: 'write bytes as they are, not in 7-bit form' },
      { flag: 'end-marker', key: 'endMarker', help: 'close the output with the byte 0xFF' },
    ],
  },
  examples: [
    'check-css encode out/report.json --to smile > report.smile',
    'check-css encode report.smile --pretty',
    'cat events.json | check-css encode --to jsonl',
  ],
};
