// Reads JSON's literals, the values without quotes or brackets: numbers, `true`, `false` and `null`.
import { Decimal, NUMBER_PATTERN } from '../decimal.ts';
import type { Scalar } from '../tokens.ts';

export interface LiteralOptions {
  /** Read numbers with a fraction or an exponent as exact `Decimal`s. */
  bigDecimal?: boolean;
  /** Accept `NaN`, `Infinity` and `-Infinity`. */
  allowNonFinite?: boolean;
}

/** A letter, a digit, `+`, `-` or `.`. */
export function isLiteralCharacter(code: number): boolean {
  const lower = code | 0x20;
  return (code >= 0x2d && code <= 0x39 && code !== 0x2f) || (lower >= 0x61 && lower <= 0x7a) || code === 0x2b;
}

/** Undefined if the text is no valid literal. */
export function readLiteral(word: string, { bigDecimal, allowNonFinite }: LiteralOptions): Scalar | undefined {
  if (word === 'true') return true;
  if (word === 'false') return false;
  if (word === 'null') return null;
  const number = Number(word);
  if (/^-?(?:0|[1-9]\d*)$/.test(word)) return Number.isSafeInteger(number) ? number : BigInt(word);
  if (NUMBER_PATTERN.test(word)) return bigDecimal || !Number.isFinite(number) ? new Decimal(word) : number;
  return allowNonFinite && /^(?:NaN|[+-]?Infinity)$/.test(word) ? number : undefined;
}
