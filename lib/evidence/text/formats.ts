// Formats of dates and messages. Their placeholders are joined as the parts of a class are, but they spell no name.
import { MARKS } from '../pattern.ts';

/** `%Y-%m-%d` and `%-d.%-m.`. One directive must be of time alone, since `%s-%d` may well be a name. */
const DIRECTIVES = /%[-_0]?[a-z](?:[-_/.:T]{0,2}%[-_0]?[a-z]){1,20}/gi;
const TIME_DIRECTIVE = /%[-_0]?[YymHIMSBj]/;

/** `{0}`, `{{ total }}`, `%{count}`, `%1$s`, and a hole. */
const PLACEHOLDER = new RegExp(String.raw`[$#%]?\{\{? ?[\w.]{1,40} ?\}\}?|%(?:\d\$)?[sd]|[${MARKS}]`, 'g');
/** The "of" in "1-10 of 50", in the languages that write it in Latin letters, and any word in another script. */
const LINKING_WORD = /\s(?:of|out of|de|di|von|van|sur|av|af|ze?|dari|\/|[^\P{L}\p{sc=Latin}]+)\s/u;
const PLAIN_WORDS = /^[\p{L}\p{M}\d\s,.:()/–-]*$/u;
const MAX_MESSAGE_LENGTH = 200;

const blank = (text: string): string => ' '.repeat(text.length);

/** Whether a text is words for people around its placeholders, as `{0}-{1} of {2}` is, and `btn {0}-{1}` is not. */
export function isMessage(text: string): boolean {
  if (text.length > MAX_MESSAGE_LENGTH || !LINKING_WORD.test(text)) return false;
  return PLAIN_WORDS.test(text.replace(PLACEHOLDER, '0'));
}

/** Whether `index` is in a message, which is the whole text, one of its strings, or the text between two tags. */
export function isInMessage(text: string, index: number): boolean {
  const before = text.slice(Math.max(0, index - MAX_MESSAGE_LENGTH), index).replace(/^[^]*["'`>]/, '');
  const after = text.slice(index, index + MAX_MESSAGE_LENGTH).replace(/["'`<][^]*/, '');
  return isMessage(before + after);
}

/** Puts spaces in their place, so `day-%Y-%m` still has its prefix `day-`, and no prefix `Y-`. */
export function withoutDateFormats(text: string): string {
  return text.replace(DIRECTIVES, (format) => (TIME_DIRECTIVE.test(format) ? blank(format) : format));
}
