// Finds the tokens in the queries and fragments of URLs, in any text that quotes them.

/** What a masked URL has in place of a token. */
export const MASKED = '***';

const MIN_TOKEN_LENGTH = 6;
const TOKEN_NAME =
  /(token|secret|passw(or)?d|passcode|signature|credentials?|nonce|jwt|csrf|xsrf|(api|access|auth|private|sess|secret|form|licen[cs]e)key|sess(ion)?id|bypass)$|^(pass|pwd?|otp|authorization|sectok)$/;
/** These also name pages, as in `?code=404` and `?key=colors`, so their value has to look random. */
const VAGUE_NAME = /(key|code|auth|session|ticket)$|^(sig|sid|hmac|state|invite|invitation|magic|access|login|reset)$/;
const JSON_WEB_TOKEN = /^eyJ[\w-]+\.[\w-]+\./;

/** A parameter, also in HTML (`&amp;`), after a path (`;jsessionid=`) and in another one (`?next=%2Fa%3Ftoken%3D…`). */
const PARAMETER =
  /(?<=[?&#;])((?:[\w.[\]-]|%5[bd]){1,80})=(?=([^\s&#"'<>\\…]*))|(?<=%3f|%26|%23)([\w.-]{1,80})%3d(?=((?:(?!%26|%23)[^\s&#"'<>\\…])*))/gi;

/** `color-primary-500` may be the value of `?token=`, but a page that has it elsewhere echoes no secret. */
export const isSlug = (value: string): boolean =>
  /^-{0,2}[A-Z]?[a-z]+([-_.]?[A-Z][a-z]+|[-_.][a-z]+|[-_.]?\d{1,4}(?!\d))*$/.test(value);

function isToken(name: string, value: string): boolean {
  if (value.length < MIN_TOKEN_LENGTH || value.startsWith(MASKED)) return false;
  const letters = name.toLowerCase().replace(/%5[bd]|[^a-z]/g, '');
  const looksRandom = value.length >= 12 && /\d|[a-z][A-Z].*[a-z][A-Z]/.test(value) && !isSlug(value);
  return TOKEN_NAME.test(letters) || (looksRandom && VAGUE_NAME.test(letters)) || JSON_WEB_TOKEN.test(value);
}

function findTokens(text: string): { start: number; token: string }[] {
  if (!/=|%3d/i.test(text)) return [];
  const found: { start: number; token: string }[] = [];
  let end = 0;
  for (const { 0: lead, 1: name, 2: value, 3: innerName = '', 4: innerValue = '', index } of text.matchAll(PARAMETER)) {
    // A sentence or a bracket may end right after a URL.
    const token = (value ?? innerValue).replace(/[.,:;)]{1,3}$/, '');
    if (index < end || !isToken(name ?? innerName, token)) continue;
    found.push({ start: index + lead.length, token });
    end = index + lead.length + token.length;
  }
  return found;
}

/** The tokens, as they are written. */
export const tokensIn = (text: string): string[] => findTokens(text).map(({ token }) => token);

/**
 * @example
 * maskUrlTokens('No answer from /reset?id=4&token=9f2c41d7.'); // 'No answer from /reset?id=4&token=***.'
 */
export function maskUrlTokens(text: string): string {
  return findTokens(text).reduceRight(
    (masked, { start, token }) => masked.slice(0, start) + MASKED + masked.slice(start + token.length),
    text,
  );
}

/** Whether a URL has lost a token, so that it no longer leads to its page. */
export const isMaskedUrl = (url: string): boolean => /(=|%3d|\/)\*\*\*/i.test(url);

/** Pages whose masked URLs are the same get numbers: `?token=***`, `?token=***2`. */
export const numberedUrl = (masked: string, number: number): string =>
  number > 1 ? masked.replace(MASKED, `${MASKED}${number}`) : masked;

/** A URL for a host that may not have its tokens. `known` are those that the run has met under other names. */
export function withoutTokens(written: string, known: string[] = []): string {
  const tokens = [...tokensIn(written), ...known].filter((token) => !isSlug(token) && written.includes(token));
  const hasToken = (part: string): boolean => tokens.some((token) => part.includes(token));
  if (tokens.length === 0) return written;
  return written
    .replace(/(?<=[?&#;])[^?&#;]+&?/g, (parameter) => (hasToken(parameter) ? '' : parameter))
    .replace(/[?&;]+(?=#|$)/, '')
    .replace(/(?<=\/)[^/?#]+/g, (segment) => (hasToken(segment) ? '-' : segment));
}
