import { CheckCssError } from '../contracts/errors.ts';

/** A JSON number: its sign and whole part, its fraction and its exponent. */
export const NUMBER_PATTERN = /^(-?(?:0|[1-9]\d*))(?:\.(\d+))?(?:[eE]([+-]?\d+))?$/;

/** As in `String(number)`, anything smaller is written with an exponent. */
const MIN_PLAIN_EXPONENT = -6;

/**
 * An exact decimal number. It carries digits from a reader to a writer and does no arithmetic.
 * @example
 * writeJson({ price: new Decimal('1.50') }); // '{"price":1.50}'
 */
export class Decimal {
  readonly text: string;

  constructor(text: string) {
    if (!NUMBER_PATTERN.test(text)) {
      throw new CheckCssError('invalid-request', `"${text}" is no decimal number: write it as in JSON, such as 1.50.`);
    }
    this.text = text;
  }

  /** The number `unscaled × 10 ** -scale`, as Java's BigDecimal keeps it. */
  static fromParts(unscaled: bigint, scale: number): Decimal {
    const sign = unscaled < 0n ? '-' : '';
    const digits = String(unscaled).slice(sign.length);
    const exponent = digits.length - 1 - scale;
    if (scale === 0) return new Decimal(sign + digits);
    if (scale > 0 && exponent >= MIN_PLAIN_EXPONENT) {
      const padded = digits.padStart(scale + 1, '0');
      return new Decimal(`${sign}${padded.slice(0, -scale)}.${padded.slice(-scale)}`);
    }
    const mantissa = digits.length > 1 ? `${digits[0]}.${digits.slice(1)}` : digits;
    return new Decimal(`${sign}${mantissa}e${exponent > 0 ? '+' : ''}${exponent}`);
  }

  toParts(): { unscaled: bigint; scale: number } {
    const [, whole = '', fraction = '', exponent = '0'] = NUMBER_PATTERN.exec(this.text) ?? [];
    return { unscaled: BigInt(whole + fraction), scale: fraction.length - Number(exponent) };
  }

  toString(): string {
    return this.text;
  }

  /** The nearest double. */
  valueOf(): number {
    return Number(this.text);
  }
}
