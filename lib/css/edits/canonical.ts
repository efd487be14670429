// Gives one spelling to CSS that formatters and minifiers spell in several ways. The result is only ever compared.
// Two texts that differ in meaning must never get the same spelling: that would hide an edit.
import namedColors from 'color-name';
import { selectorIdentity } from '../selector-identity.ts';
import { type CSSToken, endOf, isBlank, startOf, textOf, Tokens, TokenType, typeOf, valueOf } from '../tokens.ts';

const COLORS = new Map<string, readonly number[]>([...Object.entries(namedColors), ['transparent', [0, 0, 0, 0]]]);
/** In these a zero without its unit is a number, and no length. A custom property may end up in `calc()`. */
const KEEPS_ZERO_UNITS = /^(--|@|(-\w+-)?(flex|line-height|font|columns|tab-size|border-image|mask-box-image))/;
const TAKES_COLORS = /color|^(-\w+-)?(background|border|outline|fill|stroke|text-|box-shadow)/;
const FONT_WEIGHTS = new Map(Object.entries({ normal: '400', bold: '700' }));
const RGB = /\brgba?\( ([\d.]+) (?:, )?([\d.]+) (?:, )?([\d.]+) (?:[,/] ([\d.]+) )?\)/gi;
const HSL = /\bhsla?\( ([\d.]+) (?:, )?([\d.]+)% (?:, )?([\d.]+)% (?:[,/] ([\d.]+) )?\)/gi;

function hexOf([red = 0, green = 0, blue = 0, alpha = 1]: readonly number[]): string {
  return `#${[red, green, blue, alpha * 255].map((part) => Math.round(part).toString(16).padStart(2, '0')).join('')}`;
}

function rgbOf(hue: number, saturation: number, lightness: number): number[] {
  const amplitude = saturation * Math.min(lightness, 1 - lightness);
  return [0, 8, 4].map((offset) => {
    const phase = (offset + hue / 30) % 12;
    return 255 * (lightness - amplitude * Math.max(-1, Math.min(phase - 3, 9 - phase, 1)));
  });
}

/** To six digits, as Chrome keeps all but whole numbers. */
const rounded = (value: number): number => (Number.isInteger(value) ? value : Number(value.toPrecision(6)));

const quoted = (text: string): string => `"${text.replace(/["\\]/g, '\\$&')}"`;

/** In `calc()`, a `+` or `-` without a space on each side makes the whole value invalid. */
function isCrampedOperator(token: CSSToken, text: string): boolean {
  if (typeOf(token) !== TokenType.Delim || (textOf(token) !== '+' && textOf(token) !== '-')) return false;
  return !/^\s.\s$/.test(text.slice(startOf(token) - 1, endOf(token) + 1));
}

function spellToken(token: CSSToken, property: string, isInFunction: boolean): string {
  switch (token[0]) {
    case TokenType.Number:
      return String(rounded(token[4].value));
    case TokenType.Percentage:
      return `${rounded(token[4].value)}%`;
    case TokenType.Dimension: {
      const value = rounded(token[4].value);
      const unit = token[4].unit.toLowerCase();
      if (unit === 'ms') return `${value / 1000}s`;
      if (unit === 'turn') return `${rounded(value * 360)}deg`;
      const isBareZero = value === 0 && /^(px|r?em)$/.test(unit) && !isInFunction && !KEEPS_ZERO_UNITS.test(property);
      return isBareZero ? '0' : `${value}${unit}`;
    }
    case TokenType.String:
      return quoted(valueOf(token));
    case TokenType.URL:
      return `url( ${quoted(valueOf(token))} )`;
    case TokenType.Hash: {
      const digits = valueOf(token).toLowerCase();
      if (!/^([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/.test(digits)) return textOf(token);
      return `#${(digits.length <= 4 ? digits.replace(/./g, '$&$&') : digits).padEnd(8, 'f')}`;
    }
    case TokenType.Ident: {
      const name = valueOf(token);
      const color = TAKES_COLORS.test(property) ? COLORS.get(name.toLowerCase()) : undefined;
      return color ? hexOf(color) : ((property === 'font-weight' ? FONT_WEIGHTS.get(name) : undefined) ?? name);
    }
    default:
      return textOf(token);
  }
}

/** For example, both `0px 0.50em RGB(255,0,0)` and `0 .5em red` give `0 0.5em #ff0000ff`. */
export function canonicalValue(text: string, property: string): string {
  const words: string[] = [];
  let depth = 0;
  for (const tokens = new Tokens(text); !tokens.at(TokenType.EOF);) {
    const token = tokens.take();
    const type = typeOf(token);
    if (type === TokenType.Function || type === TokenType.OpenParen) depth++;
    else if (type === TokenType.CloseParen) depth--;
    else if (type === TokenType.CloseCurly && words.at(-1) === ';') words.pop();
    if (depth > 0 && isCrampedOperator(token, text)) words.push('(cramped)');
    if (!isBlank(token)) words.push(spellToken(token, property, depth > 0));
  }
  const spelled = words.join(' ');
  if (spelled.includes('"')) return spelled;
  return spelled
    .replace(HSL, (_, hue, saturation, lightness, alpha = 1) =>
      hexOf([...rgbOf(Number(hue), saturation / 100, lightness / 100), Number(alpha)]),
    )
    .replace(RGB, (_, red, green, blue, alpha = 1) => hexOf([red, green, blue, alpha].map(Number)));
}

/** The same for `(min-width: 5em)` and `(width >= 5em)`, or for the keyframes `from` and `0%`. */
export function canonicalAtRule(text: string): string {
  // In a selector a space has a meaning.
  if (text.startsWith('@scope')) return selectorIdentity(text);
  return canonicalValue(text, '@')
    .replace(/^@supports \( (\( [^()]* \)(?: (?:or|and) \( [^()]* \))*) \)$/, '@supports $1')
    .replace(/\( (min|max)-(width|height) :/g, (_, end, side) => `( ${side} ${end === 'min' ? '>' : '<'} =`)
    .replace(/(?<=[{},] )(from|to)(?= [{,])/g, (word) => (word === 'from' ? '0%' : '100%'));
}

/** The same for `a:nth-child(1)` and `a:first-child`. */
export function canonicalSelector(selector: string): string {
  return selectorIdentity(selector).replace(
    /(?<!\\):nth-(last-)?(child|of-type)\(1\)/g,
    (_, last: string | undefined, kind: string) => `:${last ?? 'first-'}${kind}`,
  );
}

/** For a canonical value. A reference to an element of the page, such as `url(#shade)`, stays. */
export function withResolvedUrls(value: string, baseUrl: string): string {
  return value.replace(
    /(?<=url\( ")(?!#|data:)[^"\\]+(?=")/g,
    (address) => URL.parse(address, baseUrl)?.href ?? address,
  );
}
