// Finds the names in a piece of text that may be a class list, a selector, markup, JSON or a template.
import type { FactKind } from '../../contracts/results/fact.ts';
import type { FactWriter } from '../facts.ts';
import { HOLES, patternOf } from '../pattern.ts';

const MAX_NAME_LENGTH = 300;
const PLAIN = /^[\w\x80-\uFFFF-]+$/;
/** Utility classes hold almost any character, as `[&>p]:w-1/2` does, so text is cut in several ways, from least to most. */
const CUTS = [/["`]/, /["'`]/, /["'`<>=,;{}()\\]/, /["'`.#]/, /[^\w\x80-\uFFFF-]+/];
const NEGATIVE_NUMBER = /^-\d+(px|r?em)?$/;

export const isPlainName = (text: string): boolean => text.length <= MAX_NAME_LENGTH && PLAIN.test(text);

/** Calls back with each name that the text may hold, as written, and its index. */
export function forEachName(text: string, take: (name: string, index: number) => void): void {
  if (isPlainName(text)) return take(text, 0);
  for (const { 0: chunk, index } of text.matchAll(/\S+/g)) {
    if (chunk.length <= MAX_NAME_LENGTH) take(chunk, index);
    if (PLAIN.test(chunk)) continue;
    const readable = chunk.replace(/;base64,[\w+/=]+/g, '');
    const seen = new Set(['', chunk]);
    for (const cut of CUTS) {
      let from = 0;
      for (const name of readable.split(cut)) {
        from = readable.indexOf(name, from);
        if (name.length <= MAX_NAME_LENGTH && !seen.has(name) && seen.add(name)) take(name, index + from);
      }
    }
  }
}

/** Scripts often turn `isOpen` into `is-open`, and `dataset` always does. */
export function kebabCase(name: string): string {
  return name.replace(/(?<=[a-z\d])(?=[A-Z])/g, '-').toLowerCase();
}

/** `In progress` as `in-progress`, `in_progress` and `inprogress`. */
export function slugsOf(label: string): string[] {
  const words = label
    .toLowerCase()
    .split(/[^a-z\d\x80-\uFFFF]+/)
    .filter((word) => word !== '');
  return words.length === 0 ? [] : [words.join('-'), words.join('_'), words.join('')];
}

/** Notes a name, and the forms that the DOM and libraries give it. */
export function noteWord(writer: FactWriter, kind: FactKind, name: string, index = 0): void {
  writer.name(kind, name, index);
  const word = name.toLowerCase();
  if (word !== name && kebabCase(name) !== word) writer.name(kind, kebabCase(name), index);
  if (kind !== 'any' && kind !== 'value') return;
  if (/^aria[A-Z]/.test(name)) writer.name('attribute', `aria-${word.slice('aria'.length)}`, index);
  // An event's `type` is the name of its handler without the `on`.
  if (/^on[a-z]{3}[a-z]*$/.test(word)) writer.name('any', word.slice('on'.length), index, 'guess');
}

/** A name that starts or ends in a separator was written to be joined, however that is done: `icon-` is `icon-*`. */
export function withOpenEnds(name: string): string | undefined {
  if (!/^[-_]|[-_]$/.test(name) || NEGATIVE_NUMBER.test(name)) return undefined;
  const [isLed, isFollowed] = [/^(?:-|__)[-_]?[\p{L}\d]/u.test(name), /[\p{L}\d][-_]{1,2}$/u.test(name)];
  return isLed || isFollowed ? (isLed ? HOLES.any : '') + name + (isFollowed ? HOLES.any : '') : undefined;
}

export function noteAffix(writer: FactWriter, kind: FactKind, name: string, index = 0): void {
  const open = withOpenEnds(name);
  if (open) writer.pattern(kind === 'value' ? 'any' : kind, patternOf(open), 'pattern', index);
}

/** Notes each name in a text. With `isJoined`, the joins that take the text in are known, and speak for its two ends. */
export function noteWords(writer: FactWriter, kind: FactKind, text: string, isJoined = false): void {
  forEachName(text, (name, index) => {
    noteWord(writer, kind, name, index);
    // The `-o` of `:-o` is no suffix.
    if (name !== text && /^-.$/.test(name)) return;
    if (!isJoined || (index > 0 && index + name.length < text.length)) noteAffix(writer, kind, name, index);
  });
}

/** In the text of a regular expression, `[\w-]` holds no prefix `w-`. */
export const withoutCharacterClasses = (text: string): string => text.replace(/\\[wds](?![a-z])/gi, '  ');

/** What is left of `btn-dark-red` when it is cut at any separator. */
export function cutsOf(value: string): string[] {
  const ends = [...value.matchAll(/[-_]|(?<=[a-z])(?=[A-Z])/g)].flatMap(({ 0: joint, index }) => [
    value.slice(0, index),
    value.slice(index + joint.length),
  ]);
  return [...ends, ...value.split(/[-_]/)];
}
