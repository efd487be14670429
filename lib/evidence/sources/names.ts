// Says which names and patterns a masked text could put into a page, and how sure each is.
import type { WrittenKind } from '../../contracts/results/source-names.ts';
import type { FactWriter } from '../facts.ts';
import { BRANCH, FILLER, hasHoles, HOLES, isHole, MARKS, patternOf } from '../pattern.ts';
import { forEachName, isPlainName, withOpenEnds } from '../text/words.ts';
import { HOLE, type Span } from './reader.ts';

/** @limit evidence Source name length: {MAX_NAME_LENGTH} characters, then it is no evidence. */
const MAX_NAME_LENGTH = 200;
/** A word with more branches than this has too many spellings to list, and becomes a pattern. */
const MAX_BRANCH_PIECES = 6;

const UNREAD = new RegExp(`${FILLER}+|;base64,[\\w+/=]+`, 'g');
/** A pattern that starts with a word, or has one beside a separator. A date's `*-*-*T*` has neither. */
const TELLING = new RegExp(`^[^${MARKS}]{3}|\\p{L}\\d*[-_]|[-_]\\d*\\p{L}`, 'u');
/** Two values with the separator of an element or a modifier between them, which little but a class has. */
const BEM_JOIN = new RegExp(`[${MARKS}](?:__|--)[${MARKS}]`);
const UTILITY = /^(?![=.,;#$/'()])[^"`<{}\\]+(?<![=.,;:'(>])$/;
const URL_TEXT = /^\W*[a-z][a-z\d+]*:\/\/[^"'<>]*$/i;
/** `docs/card`, `card.html` and `#card`. */
const ADDRESS_WORD =
  /^[^"'`<>]*(?:\/[^"'`<>]*|\.(?:html?|php|[cm]?[jt]sx?|vue|svelte|s?css|json|svg|png|jpe?g|webp))$|^#[\w-]+$/;
/** A utility with a slash, as `w-1/2` and `group/item` are, is a class as a whole. */
const isOfAddress = (name: string, word: string): boolean => !name.includes('/') && ADDRESS_WORD.test(word);
/** The attributes, keys and keywords that an address follows. */
export const ADDRESS_KEY = /^(?:href|to|src|url|path|route|redirect(?:to)?|routerlink|from|import|require)$/i;
export const ONE_WORD = /^[\w-]+$/;
/** A hash, a key or encoded data. No one styles those, and there are many. */
const RANDOM = /(?=(?:[a-z]*\d){3})(?=\d*[a-z])[a-z\d]{16}/i;

/** The HTML entities that utility classes such as `[&>p]:mt-2` need. */
const ENTITIES: Record<string, string | undefined> = { amp: '&', lt: '<', gt: '>', '#39': "'" };

/** How sure we are that a text becomes names: it is a class list, it is any string, or it is only somewhere in a file. */
export type Certainty = 'class' | 'string' | 'guess';

export function isRandom(word: string): boolean {
  return word.length >= 16 && RANDOM.test(word);
}

/** `btn|-lg|-sm|` is spelled `btn`, `-lg`, `btn-lg`, `-sm`, `btn-sm` and so on. */
function spellingsOf(word: string): string[] {
  if (!word.includes(BRANCH)) return [word];
  const pieces = word.split(BRANCH).filter((piece) => piece !== '');
  if (pieces.length > MAX_BRANCH_PIECES) return pieces.flatMap((piece) => [piece, piece + HOLE]);
  return pieces.reduce<string[]>((all, piece) => [...all, piece, ...all.map((start) => start + piece)], []);
}

/** Notes each word of a text as a name of that kind. */
export function noteNames(writer: FactWriter, kind: WrittenKind, { text, offset }: Span, certainty: Certainty): void {
  const certain = certainty === 'guess' ? writer.weakened('guess') : writer;
  for (const { 0: chunk, index } of text.matchAll(/\S+/g)) {
    const word = chunk.replace(UNREAD, '');
    if (kind !== 'class' && URL_TEXT.test(word)) continue;
    const place = { writer: certain, kind, offset: offset + index, isClass: certainty === 'class' };
    for (const spelling of spellingsOf(word)) {
      for (const name of kind === 'class' ? classesIn(spelling) : namesIn(spelling)) {
        const isAddress = kind === 'any' && certainty !== 'guess' && isOfAddress(name, spelling);
        noteName(isAddress ? { ...place, kind: 'address' } : place, name);
      }
    }
  }
}

/** The cuts of a word that are no code. A project has too much of that to keep. */
function namesIn(word: string): string[] {
  const names: string[] = [];
  forEachName(word, (name) => {
    if (isPlainName(name) || (/[-:/@!\d]/.test(name) && !/\.[a-z]{2}/i.test(name) && UTILITY.test(name)))
      names.push(name);
  });
  return names;
}

/** A class attribute is cut at spaces alone, unless it holds code of a syntax that we do not know. */
function classesIn(word: string): string[] {
  const decoded = word.replace(/&(amp|lt|gt|#39);/g, (_, entity: string) => ENTITIES[entity] ?? '');
  return decoded !== word || /["'`{}<>=$\\]|^[[(]|[,)]$/.test(word) ? [...namesIn(word), decoded] : [word];
}

interface WordPlace {
  writer: FactWriter;
  kind: WrittenKind;
  offset: number;
  isClass: boolean;
}

function noteName(place: WordPlace, word: string): void {
  const { writer, kind, offset } = place;
  if (word.length > MAX_NAME_LENGTH || !/[^-_]/.test(word) || (kind !== 'class' && isRandom(word))) return;
  if (!hasHoles(word)) {
    writer.name(kind, word, offset);
    const open = kind !== 'text' && withOpenEnds(word);
    if (open && /\p{L}/u.test(word)) notePattern(place, open);
    return;
  }
  notePattern(place, word);
  // A hole may be empty, or start or end with a space.
  const pieces = word.split(HOLE);
  for (const name of new Set([...pieces, pieces.join('')])) {
    if (name !== word && /^[^-_](.*[^-_])?$/.test(name)) noteName(place, name);
  }
}

/**
 * A pattern is only as good as its literal text. `alert-*` says much. `*s` and `*-*` would match half of all classes,
 * so their holes are narrowed to numbers and to the sources' own strings. So is `*name`, unless it is known to be a class.
 */
function notePattern({ writer, kind, offset, isClass }: WordPlace, word: string): void {
  const hasLetter = /\p{L}/u.test(word);
  const last = word.lastIndexOf(HOLE);
  if (hasLetter && (isClass || kind === 'text' || last < 0 || TELLING.test(word))) {
    return writer.pattern(kind, patternOf(word.replaceAll(HOLE + HOLE, HOLE)), 'pattern', offset);
  }
  if (!hasLetter && !(isClass && word.length > 1) && !BEM_JOIN.test(word)) return;
  if (last < 0) return writer.pattern(kind, patternOf(word), 'guess', offset);
  const start = word.slice(0, last).replaceAll(HOLE, HOLES.name);
  // Two words side by side are nearly always a class and a list that starts with a space.
  for (const hole of patternOf(word).every(isHole) ? [HOLES.number] : [HOLES.number, HOLES.name]) {
    writer.pattern(kind, patternOf(start + hole + word.slice(last + 1)), 'guess', offset);
  }
}
