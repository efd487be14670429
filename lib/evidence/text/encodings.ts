// Undoes the ways in which markup and code are packed into a string or an attribute.
import { isScriptUrl } from '../../urls/scheme.ts';

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', '#34': '"', '#39': "'", '#x27': "'" };
const ESCAPED_SPACES = new Set(['n', 'r', 't']);
/**
 * Base64 that starts with `<` and a letter, with `{"` or with `[{`; or else that of a `data:` URL of text.
 * V8 keeps a stack entry for each character that `{9,}` or a group repeats, and none for `*` after a plain class.
 */
const BASE64 =
  /(?<![\w+/])(?:P[EFGHD]|eyJ|W3s)[\w+/-]{9}[\w+/-]*|(?<=data:(?:text\/[\w-]{1,20}|image\/svg\+xml|application\/[\w+-]{1,20})(?:;[\w=-]{1,30})?;base64,)[\w+/]+/g;

const INLINE_SOURCE_MAP = /([#@] ?sourceMappingURL=data:)[\w/;=-]{0,100};base64,[\w+/=]*/g;

/** A map is for debuggers, and often many times as long as its code. The lines stay as they are. */
export const withoutInlineSourceMaps = (code: string): string => code.replace(INLINE_SOURCE_MAP, '$1');

export function percentDecoded(text: string): string {
  return text.replace(/(?:%[\da-f]{2})+/gi, (bytes) => Buffer.from(bytes.replaceAll('%', ''), 'hex').toString());
}

/** Undoes the escapes of strings, addresses and HTML. */
export function unescaped(text: string): string {
  return (/%(2[027]|3[cde])/i.test(text) ? percentDecoded(text) : text)
    .replace(/&(amp|lt|gt|quot|#3[49]|#x27);/g, (entity, name: string) => ENTITIES[name] ?? entity)
    .replace(/\\+(?:u([\da-f]{4})|(.))/gi, (_, code?: string, character: string = '') => {
      if (code) return String.fromCharCode(Number.parseInt(code, 16));
      return ESCAPED_SPACES.has(character) ? ' ' : character;
    });
}

/** Undefined unless the bytes are text. */
export function base64Decoded(encoded: string): string | undefined {
  const text = /^[\w+/-]+=*$/.test(encoded) ? Buffer.from(encoded, 'base64').toString() : '';
  return text === '' || /[^\P{Cc}\s]|\uFFFD/u.test(text) ? undefined : text;
}

/** The markup and JSON that a text holds as base64. */
export function base64PartsOf(text: string): { text: string; index: number }[] {
  const whole = text.length >= 12 && /^[\w+/]+=*$/.test(text) ? base64Decoded(text) : undefined;
  if (whole !== undefined) return /[<{(]|%3C/i.test(whole) ? [{ text: whole, index: 0 }] : [];
  return [...text.matchAll(BASE64)].flatMap(({ 0: encoded, index }) => {
    const decoded = base64Decoded(encoded);
    return decoded === undefined ? [] : [{ text: decoded, index }];
  });
}

export function bodyOfDataUrl(url: string): string {
  const comma = url.indexOf(',');
  const body = percentDecoded(url.slice(comma + 1));
  return url.slice(0, comma).endsWith(';base64') ? Buffer.from(body, 'base64').toString() : body;
}

/** The code in a `data:` or `javascript:` URL. */
export function codeInUrl(url: string): string | undefined {
  if (isScriptUrl(url)) return percentDecoded(url.slice(url.indexOf(':') + 1));
  return /^\s*data:[\w/-]*(?:java|ecma)script[^,]*,/i.test(url) ? bodyOfDataUrl(url) : undefined;
}
