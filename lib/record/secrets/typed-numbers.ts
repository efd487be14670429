// Finds typed codes and card numbers, which pages regroup and put into any attribute.
import { MASKED } from '../../urls/url-tokens.ts';

const NUMBER = /^\d[\d -]{0,60}$/;
/** A shorter number with gaps in it is more likely a date or a list. */
const MIN_REGROUPED_DIGITS = 6;

/**
 * A `filler` takes the place of each character, so that a name or a colour stays one.
 * @example
 * numberMask(['42421111'], 6)('/pay/4242-1111?at=424211119'); // '/pay/***?at=424211119'
 */
export function numberMask(typed: string[], minDigits: number): (text: string, filler?: string) => string {
  const numbers = new Set(typed.flatMap((value) => (NUMBER.test(value) ? value.replace(/\D/g, '') : [])));
  const patterns = [...numbers]
    .filter(({ length }) => length >= minDigits)
    .sort((a, b) => b.length - a.length)
    .map((digits) => (digits.length < MIN_REGROUPED_DIGITS ? digits : digits.split('').join('(?:[\\s+-]|%20)?')));
  if (patterns.length === 0) return (text) => text;
  const pattern = new RegExp(`(?<!\\d)(?:${patterns.join('|')})(?!\\d)`, 'g');
  return (text, filler) => text.replace(pattern, ({ length }) => filler?.repeat(length) ?? MASKED);
}
