import { CheckCssError } from '../../contracts/errors.ts';

/**
 * The layout of pretty JSON.
 * @example
 * writeJson({ sizes: [1, 2] }, { pretty: { indent: '\t', inlineArrays: true } });
 */
export interface PrettyOptions {
  /** A number of spaces, or the text for one level. Default 2. */
  indent?: number | string;
  /** Default `"\n"`. */
  lineBreak?: string;
  /** Between a key and its value. Default `": "`. */
  keySeparator?: string;
  /** Between items and between fields. Default `","`, and `", "` in an inline array. */
  itemSeparator?: string;
  /** Start no new line for an array's items. */
  inlineArrays?: boolean;
}

export interface Layout extends Required<PrettyOptions> {
  indent: string;
  inlineSeparator: string;
}

/** @limit other `--indent`: {MAX_INDENT} spaces. */
const MAX_INDENT = 16;

const COMPACT: Layout = {
  indent: '',
  lineBreak: '',
  keySeparator: ':',
  itemSeparator: ',',
  inlineSeparator: ',',
  inlineArrays: false,
};

/** Refuses what would make the output something other than JSON. */
function checked(name: string, text: string, mark = ''): string {
  if (text.replaceAll(/[ \t\r\n]/g, '') === mark) return text;
  const allowed = mark ? `one "${mark}" and white space` : 'white space';
  throw new CheckCssError('invalid-request', `The ${name} may hold only ${allowed}, not ${JSON.stringify(text)}.`);
}

function indentText(indent: number | string): string {
  if (typeof indent === 'string') return checked('indent', indent);
  if (Number.isInteger(indent) && indent >= 0 && indent <= MAX_INDENT) return ' '.repeat(indent);
  throw new CheckCssError('invalid-request', `The indent must be 0 to ${MAX_INDENT} spaces, not ${indent}.`);
}

export function layoutOf(pretty: boolean | PrettyOptions = false): Layout {
  if (pretty === false) return COMPACT;
  const {
    indent = 2,
    lineBreak = '\n',
    keySeparator = ': ',
    itemSeparator,
    inlineArrays,
  } = pretty === true ? {} : pretty;
  return {
    indent: indentText(indent),
    lineBreak: checked('line break', lineBreak),
    keySeparator: checked('key separator', keySeparator, ':'),
    itemSeparator: checked('item separator', itemSeparator ?? ',', ','),
    inlineSeparator: itemSeparator ?? ', ',
    inlineArrays: inlineArrays ?? false,
  };
}
