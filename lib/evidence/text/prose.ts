// Text that is written for people. Its plain words become classes only where a script is seen to copy text.
import type { FactWriter } from '../facts.ts';
import { describes, type Range, tagsIn, withoutRanges } from './markup.ts';
import { noteWords, slugsOf } from './words.ts';

const FUNCTION_WORD =
  / (?:the|an?|is|are|was|be|to|of|in|for|with|not|must|should|can|has|have|this|that|you|or|and)(?= )/g;
const MIN_FUNCTION_WORDS = 2;
const MAX_LABEL_LENGTH = 40;
/** Their text is a value, or no prose. */
const VALUE_TAG = /^(option|textarea|script|template)/;
/** The text up to the next tag, and an attribute's value in quotes, without anything that a template would fill in. */
const PLAIN_TEXT = /(?<=>)[^<>{}[\]"'`=%$#@|]+(?=<)/y;
const PLAIN_VALUE = /(?<==")[^<>{}()"'`=%$#]+(?=")/y;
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

function proseInMarkup(markup: string): Range[] {
  const ranges: Range[] = [];
  function take(plain: RegExp, from: number): void {
    plain.lastIndex = from;
    if (plain.test(markup)) ranges.push([from, plain.lastIndex]);
  }
  for (const tag of tagsIn(markup)) {
    for (const { name, valueRange } of tag.attributes)
      if (valueRange && describes(name)) take(PLAIN_VALUE, valueRange[0]);
    if (!VALUE_TAG.test(tag.name)) take(PLAIN_TEXT, tag.to);
  }
  return ranges;
}

/** Notes the prose and the addresses in markup or JSON, and gives the text with spaces in their place. */
export function withoutProse(writer: FactWriter, whole: string): string {
  const ranges = proseInMarkup(whole);
  for (const range of ranges) noteProse(writer.atIndex(range[0]), whole.slice(...range));
  return withoutRanges(whole, ranges).replace(SENTENCE, (_, before: string, text: string, index: number) => {
    noteProse(writer.atIndex(index + before.length), text);
    return before + ' '.repeat(text.length);
  });
}
