// Takes out of names and values what differs from one visit to the next, and means nothing to a stylesheet.

/** Only their presence counts: they hold words for people, references to ids, addresses or geometry. */
const FREE_VALUE =
  /^(on.*|title|alt|value|placeholder|label|content|for|form|list|headers|nonce|integrity|datetime|src|srcset|srcdoc|sizes|action|formaction|poster|d|points|transform|viewBox|[cdfr]?[xy][12]?|r|width|height|aria-(label|labelledby|describedby|description|controls|owns|activedescendant|valuetext|errormessage))$/;
const MAX_MEANINGFUL_LENGTH = 80;

/** `k3j9x0q`, `9f2c41d7` and `xkqjwzpt` do. `step2`, `i18n` and `strengths` do not. */
function looksRandom(word: string): boolean {
  if (word.length < 5) return false;
  if (/\d/.test(word)) return word.length >= 8 || !/^[a-z]+\d$/i.test(word);
  return (
    word.length >= 8 &&
    (/[^aeiouy]{6}|q[^u]|j[^aeiou]|[^aeiounzt]z|[^aeiou]x/i.test(word) || /[A-Z]{2}.*[a-z][A-Z]/.test(word))
  );
}

/**
 * A value keeps a lone digit, as in `step-2`, and 100. All other numbers and random words become `#`.
 * @example ['row-4711', '12:00:05', 'tip-k3j9x0q', ':r1f:', 'step-2'].map(valueLikeness); // row-#, #:#:#, tip-#, #, step-2
 */
export function valueLikeness(value: string): string {
  if (value.length > MAX_MEANINGFUL_LENGTH) return '#';
  if (/^\D*(\d|100)\D*$/.test(value) && !/[a-z\d]{8}|[:«_]r/i.test(value)) return value;
  return value
    .replace(/[:«_]r_?[\da-z]+[:»_]|[\da-f]{8}-[\da-f-]{27}/gi, '#')
    .replace(/[a-z\d]+/gi, (word) => (looksRandom(word) ? '#' : word))
    .replace(/-?\d+(\.\d+)?/g, (number) => (number.startsWith('-') ? '-#' : '#'));
}

/** Classes are often hashes that a stylesheet names, so only a long number after a word is dropped: `post-4711`. */
export const classLikeness = (name: string): string => name.replace(/([-_])\d{4,}$/, '$1#');

/** Keeps properties and keywords, as in `display: none`. */
const declarationsLikeness = (text: string): string =>
  text.replace(/url\([^)]*\)?|#[\da-f]+|-?[\d.]+(e-?\d+)?|\s/gi, '');

/** One for each rule of a stylesheet, roughly: a brace in a string only cuts a rule in two. */
export function rulesLikeness(css: string): string[] {
  return css.split('}').map((rule) => {
    const start = rule.lastIndexOf('{') + 1;
    return rule.slice(0, start).trim() + declarationsLikeness(rule.slice(start));
  });
}

/** Selectors ask a link for its scheme or its file type. */
function linkLikeness(href: string): string {
  return `${/^([a-z]+:|#|\/\/)/i.exec(href)?.[0] ?? ''}${/\.[a-z]{2,4}$/i.exec(href)?.[0] ?? ''}`;
}

export function attributeLikeness(tag: string, name: string, value: string): string {
  if (name === 'style') return declarationsLikeness(value);
  if (name === 'href') return tag === 'link' ? value.replace(/^\w+:\/\/[^/]*|^blob:.*|\?.*/g, '') : linkLikeness(value);
  if (FREE_VALUE.test(name)) return value === '' ? '' : '#';
  return valueLikeness(value);
}

/** Addresses that differ only in a time or a random id are one page here. `/orders/7` and `/orders/8` are two. */
export function urlLikeness(url: string): string {
  return url
    .replace(/#(?![/!].).*/, '')
    .replace(/[\da-f]{8}-[\da-f-]{27}|\d*\.\d{4,}(?![\d.])|\d{9,}|\b(?=[a-z]*\d)[a-z\d]{16,}/gi, '#');
}
