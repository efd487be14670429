// Cuts a masked text into the names and patterns that it could put into a page.
import { HOLES, type SourceKind } from '../../contracts/results/source-names.ts';
import { BRANCH, FILLER, HOLE, MARKS, type Note, type Span } from './reader.ts';

const MAX_NAME_LENGTH = 200;
/** A word with more branches than this has too many spellings to list, and becomes a pattern. */
const MAX_BRANCH_PIECES = 6;

const UNREAD = new RegExp(`${FILLER}+|;base64,[\\w+/=]+`, 'g');
const CHUNK = /\S+/g;
const PLAIN = /^[\w\u00c0-\ud7ff-]+$/;
const HAS_MARK = new RegExp(`[${MARKS}]`);
const ANY_HOLES = new RegExp(`[${Object.values(HOLES).join('')}]`, 'g');
/** A pattern that starts with a word, or has one beside a separator. A date's `*-*-*T*` has neither. */
const TELLING = new RegExp(`^[^${MARKS}]{3}|\\p{L}\\d*[-_]|[-_]\\d*\\p{L}`, 'u');
const NOT_IN_A_WORD = new RegExp(`[^\\w\u00c0-\ud7ff${MARKS}-]+`);
/** A utility class holds almost any character, as `[&>p]:w-1/2` does, so a word is cut in several ways. */
const CUTS = [/["`]/, /["'`]/, /["'`<>=,;{}()\\]/, /["'`.#]/, NOT_IN_A_WORD];
const UTILITY = /^(?![=.,;#$/'()])[^"`<{}\\]+(?<![=.,;:'(>])$/;
const URL_TEXT = /^\W*[a-z][a-z\d+]*:\/\/[^"'<>]*$/i;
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
  const pieces = word.split(BRANCH).filter((piece) => piece !== '');
  if (pieces.length > MAX_BRANCH_PIECES) return pieces.flatMap((piece) => [piece, piece + HOLE]);
  return pieces.reduce<string[]>((all, piece) => [...all, piece, ...all.map((start) => start + piece)], []);
}

/**
 * A pattern is only as good as its literal text. `alert-*` says much. `*s` and `*-*` would match half of all classes,
 * so their holes are narrowed to numbers and to the sources' own strings. So is `*name`, unless it is known to be a class.
 */
function notePattern(note: Note, kind: SourceKind, pattern: string, offset: number, certainty: Certainty): void {
  const literal = pattern.replace(ANY_HOLES, '');
  const hasLetter = /\p{L}/u.test(literal);
  const isTelling = certainty === 'class' || kind === 'text' || TELLING.test(pattern) || !pattern.includes(HOLE);
  if (hasLetter && isTelling) {
    note(kind, certainty === 'guess' ? 'guess' : 'pattern', pattern.replaceAll(HOLE + HOLE, HOLE), offset);
  } else if (hasLetter || (certainty === 'class' && pattern.length > 1)) {
    const last = pattern.lastIndexOf(HOLE);
    const start = pattern.slice(0, Math.max(last, 0)).replaceAll(HOLE, HOLES.name);
    // Two words side by side are nearly always a class and a list that starts with a space.
    const endings = literal === '' ? [HOLES.number] : [HOLES.number, HOLES.name];
    if (last < 0) note(kind, 'guess', pattern, offset);
    else for (const hole of endings) note(kind, 'guess', start + hole + pattern.slice(last + 1), offset);
  }
}

function noteSpelling(note: Note, kind: SourceKind, word: string, offset: number, certainty: Certainty): void {
  if (word.length > MAX_NAME_LENGTH || (kind !== 'class' && isRandom(word))) return;
  const strength = certainty === 'guess' ? 'guess' : 'name';
  if (HAS_MARK.test(word)) {
    notePattern(note, kind, word, offset, certainty);
    // A hole may be empty, or start or end with a space.
    const [first = '', ...rest] = word.split(HOLE);
    for (const name of new Set([first, ...rest, first + rest.join('')])) {
      if (!/^[^-_](.*[^-_])?$/.test(name)) continue;
      if (!HAS_MARK.test(name)) note(kind, strength, name, offset);
      else if (name !== word) notePattern(note, kind, name, offset, certainty);
    }
    return;
  }
  if (!/[^-_]/.test(word)) return;
  note(kind, strength, word, offset);
  // A name that starts or ends with a separator was written to be joined, however that is done.
  const [isLed, isFollowed] = [/^(-|__)/.test(word), word.endsWith('-') || word.endsWith('_')];
  if ((isLed || isFollowed) && kind !== 'text' && /\p{L}/u.test(word)) {
    notePattern(note, kind, (isLed ? HOLE : '') + word + (isFollowed ? HOLE : ''), offset, certainty);
  }
}

function isName(word: string): boolean {
  return !NOT_IN_A_WORD.test(word) || (/[-:/@!]|\d/.test(word) && !/\.[a-z]{2}/i.test(word) && UTILITY.test(word));
}

function cutsOf(word: string): Set<string> {
  const names = new Set(word !== '' && isName(word) ? [word] : []);
  if (!NOT_IN_A_WORD.test(word)) return names;
  for (const cut of CUTS) {
    if (cut.test(word)) for (const piece of word.split(cut)) if (piece !== '' && isName(piece)) names.add(piece);
  }
  return names;
}

/** Notes each word of a text as a name of that kind. */
export function noteWords(note: Note, kind: SourceKind, { text, offset }: Span, certainty: Certainty): void {
  if (PLAIN.test(text)) return noteSpelling(note, kind, text, offset, certainty);
  // This is the hottest loop, and `matchAll` would copy the expression on each call.
  CHUNK.lastIndex = 0;
  for (let found = CHUNK.exec(text); found; found = CHUNK.exec(text)) {
    const { 0: chunk, index } = found;
    if (PLAIN.test(chunk)) {
      noteSpelling(note, kind, chunk, offset + index, certainty);
      continue;
    }
    const word = chunk.replace(UNREAD, '');
    if (kind !== 'class' && URL_TEXT.test(word)) continue;
    for (const spelling of word.includes(BRANCH) ? spellingsOf(word) : [word]) {
      const names = kind === 'class' ? cutsOfClass(spelling) : cutsOf(spelling);
      for (const name of names) noteSpelling(note, kind, name, offset + index, certainty);
    }
  }
}

/** A class attribute is cut at spaces alone, unless it holds code of a syntax that we do not know. */
function cutsOfClass(word: string): Iterable<string> {
  const decoded = word.replace(/&(amp|lt|gt|#39);/g, (_, entity: string) => ENTITIES[entity] ?? '');
  if (decoded !== word) return cutsOf(word).add(decoded);
  return /["'`{}<>=$\\]|^[[(]|[,)]$/.test(word) ? cutsOf(word).add(word) : [word];
}
