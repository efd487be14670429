// Takes tokens out of the addresses in a state.
import { percentDecoded, withoutCredentials } from '../../urls/page-url.ts';
import { isSlug, MASKED, maskUrlTokens, tokensIn } from '../../urls/url-tokens.ts';

/** What follows such a word in a path opens an account: `/reset/MQ/c4x9k2-9f2c41d7e0b3/`. */
const AFTER_TOKEN_WORD =
  /(?<=\/(?:[\w-]*[-_])?(?:reset|tokens?|confirm(?:ation)?|verify|verification|invit(?:es?|ations?)|activat(?:e|ion)|magic|unsubscribe|unlock|share|password|(?:sign|log)[-_]?in|auth)(?:[-_][\w-]{1,20})?\/)[^?#\s"')]+/gi;
export const JSON_WEB_TOKEN = /\beyJ[\w-]{8,}\.[\w-]{8,}\.[\w-]*/g;

export const looksLikeToken = (value: string, minLength: number): boolean =>
  value.length >= minLength &&
  /^[\w+/=.:%~-]+$/.test(value) &&
  /\d/.test(value) &&
  /[a-z]/i.test(value) &&
  !isSlug(value);

/** Some tokens have no digit by chance. */
const isRandomLetters = (value: string): boolean => /^[\w-]{20,}$/.test(value) && /[a-z].*[A-Z]{2}/.test(value);

const isPathToken = (segment: string): boolean =>
  (looksLikeToken(segment, 12) || isRandomLetters(segment)) && !/\.[a-z\d]{2,5}$/i.test(segment);

export const isLongAndRandom = (value: string): boolean => looksLikeToken(value, 20) && /[a-z\d]{16}/i.test(value);

const maskRandomWords = (text: string): string =>
  text.replace(/[\w-]{20,}/g, (word) => (isLongAndRandom(word) ? MASKED : word));

/** Nothing is loaded by a link, so it can lose all that may be a token. */
export const maskRandomInLink = (link: string): string =>
  link.replace(/^((?:\w+:)?\/\/[^/?#]*|)(.*)$/s, (_, origin: string, rest: string) => origin + maskRandomWords(rest));

/** A page is known by its path and its ids, so those stay. */
export const maskRandomParameters = (url: string): string =>
  url.replace(/(?<=[?&#][^?&#=]{1,100}(?<!id)=)[^&#]+/gi, maskRandomWords);

function pathTokensIn(text: string): string[] {
  return (text.match(AFTER_TOKEN_WORD) ?? []).flatMap((rest) => rest.split('/').filter(isPathToken));
}

export const tokensInAddress = (text: string): string[] =>
  text.startsWith('data:') ? [] : [...tokensIn(text), ...pathTokensIn(text)];

/** For any text that may quote addresses. */
export function maskAddresses(text: string): string {
  if (!/[/=]|eyJ/.test(text)) return text;
  const masked = maskUrlTokens(text)
    .replace(JSON_WEB_TOKEN, MASKED)
    .replace(AFTER_TOKEN_WORD, (rest) =>
      rest.replace(/[^/]+/g, (segment) => (isPathToken(segment) ? MASKED : segment)),
    );
  return masked.includes('@') ? masked.replace(/\/\/[^\s/"'()]+@/g, withoutCredentials) : masked;
}

/** A form that is sent with GET puts what was typed into the query. */
export function maskTypedParameters(url: string, typed: Set<string>): string {
  if (typed.size === 0) return url;
  return url.replace(/(?<=[?&][^?&#=]{1,100}=)[^&#]+/g, (value) =>
    typed.has(percentDecoded(value.replaceAll('+', ' ')).trim()) ? MASKED : value,
  );
}
