// Text that is written for people. Its plain words become classes only where a script is seen to copy text.
import type { FactWriter } from '../facts.ts';
import { noteWords, slugsOf } from './words.ts';

const FUNCTION_WORD =
  / (?:the|an?|is|are|was|be|to|of|in|for|with|not|must|should|can|has|have|this|that|you|or|and)(?= )/g;
const MIN_FUNCTION_WORDS = 2;
const MAX_LABEL_LENGTH = 40;
const TEXT_NODE = /(<\/?(?!option|textarea|script|template)[a-z][^<>]*>)([^<>{}[\]"'`=%$#@|]+)(?=<)/gi;
/** `title="…"` and its like, without anything that a template would fill in. */
const PROSE_ATTRIBUTE = /(\s(?:title|alt|placeholder|aria-label|d|href|src)=")([^<>{}()"'`=%$#]+)(?=")/g;
/** A sentence that is a whole string of JSON, as in a search index or a table of translations. */
const SENTENCE = /([:,[]\s?")([A-Z][a-z]*(?: [\w,.:;()’-]+){3,1000}(?: ?…)?)(?="\s*[,\]}])/g;

/** Only English is recognised, as in the error messages of libraries. Any other text is read for names. */
export function isProse(text: string): boolean {
  return (text.match(FUNCTION_WORD)?.length ?? 0) >= MIN_FUNCTION_WORDS && !/[<{=]|%3C|&lt;|\\u003c/i.test(text);
}

/** A word with a hyphen, or in quotes, may still be meant as a name. */
export function noteProse(writer: FactWriter, text: string): void {
  noteWords(writer, 'text', text, true);
  // `Out of stock` is often made into `out-of-stock`.
  const isLabel = text.length <= MAX_LABEL_LENGTH && /\w \w/.test(text);
  for (const slug of isLabel ? slugsOf(text) : []) writer.name('any', slug, 0, 'guess');
  for (const { 0: word, index } of text.matchAll(/\S+/g)) {
    if (/^[\w-]+[-_:]\w[\w-]*\W?$|^["'`.#]\w/.test(word))
      noteWords(writer.weakened('guess').atIndex(index), 'any', word, true);
  }
}

/** Notes the prose and the addresses in markup or JSON, and gives the text with spaces in their place. */
export function withoutProse(writer: FactWriter, whole: string): string {
  const blank = (_: string, before: string, text: string, index: number): string => {
    noteProse(writer.atIndex(index + before.length), text);
    return before + ' '.repeat(text.length);
  };
  const rest = whole.includes('<') ? whole.replace(TEXT_NODE, blank).replace(PROSE_ATTRIBUTE, blank) : whole;
  return rest.replace(SENTENCE, blank);
}
