// Notes the names in a script's strings and joins, by where each of them goes.
import type { FactKind } from '../../contracts/results/fact.ts';
import type { FactWriter } from '../facts.ts';
import { ANY, HOLES, MARKS, NAME, STRING, WORD } from '../pattern.ts';
import { isCssText, noteCssText } from '../text/css-text.ts';
import { isMessage } from '../text/formats.ts';
import { noteText } from '../text/note-text.ts';
import { isProse, noteProse } from '../text/prose.ts';
import { noteImpliedTags, noteTag } from '../text/tags.ts';
import { forEachName, isPlainName, noteWords, withoutCharacterClasses } from '../text/words.ts';
import { isMarkupOrCode, outlineOf, rejoinsParts } from './joins.ts';
import { isSignedNumber } from './numbers.ts';
import { type RatedPattern, ratePattern } from './patterns.ts';
import type { Script } from './script.ts';
import { PLACEHOLDER, type Speller } from './spellings.ts';
import { parentOf } from './syntax.ts';
import { type Destinations, To, type Value } from './value.ts';

/** A word with fewer spellings than this is noted once for each, and otherwise with its choices. */
const MAX_EXPANDED_COUNT = 24;
const MAX_COMPARED_LENGTH = 200;
/** `.a > .b` and `.a, .b`. A lone `.a` may make an element, as in hyperscript. */
const COMPLEX_SELECTOR = /^\s*[.#][a-z][\w-]*[\w.#-]*(\s*[,>+~]|\s+[.#[]|:[a-z])[^<]*$/i;
const SELECTOR = /^[\w\s>]*[.#[]/;
/** `/users/*`, `https://*`, `*.png` and `?page=*`. */
const ADDRESS =
  /^(\.{0,2}\/|https?:)[^"'<]*$|^[^"'<[]*(\.(png|jpe?g|gif|svg|webp|m?js|json|css|html?|php)$|[?&][\w-]+=)/;
/** `.menu` and `li.open > a`, wherever they go. A utility such as `p-0.5` is none. */
const CLASS_SELECTOR = /^[\w\s>#:(-]*\.[a-z_][^<]*$/i;
/** Headings are the only tags that are numbered. */
const NUMBERED_HEADING = new RegExp(`(?:^|<)h[${MARKS}]`, 'i');
const LONE_HOLE = new RegExp(`^[${MARKS}]?$`);

/** Another script may take it from there. */
const OUT_OF_SIGHT = To.unknown | To.stored;

/** Behaviour hangs on such a name. */
const HOOKED = To.toggled | To.lookup | To.comparison;

const KINDS: [Destinations, FactKind][] = [
  [To.class, 'class'],
  [To.id, 'id'],
  [To.attribute, 'attribute'],
  [To.tag, 'tag'],
  [To.lookup, 'lookup'],
  [To.text, 'text'],
];

/** Settles what depends on the text itself. A piece of a selector need not look like one. */
function settled(text: string, direct: Destinations, joined: Destinations): Destinations {
  const all = direct | joined;
  // Code that we do not see, as in `eval`, may read a variable that seems unused.
  if (all === 0) return To.unknown;
  const searchesOnly = (all & ~(To.lookup | To.selector)) === 0 && !text.includes('<');
  if (!searchesOnly && isMarkupOrCode(text)) return all | To.unknown;
  if (!(all & To.selector)) return all;
  const isNoSelector = direct & To.selector && !SELECTOR.test(text);
  return all | (isNoSelector ? To.unknown : To.lookup);
}

function noteKnownText(writer: FactWriter, text: string, direct: Destinations, joined: Destinations): void {
  if (isCssText(text)) return noteCssText(writer, text);
  const all = settled(text, direct, joined);
  const isOnlyAPiece = direct === 0 && joined !== 0;
  const isHook =
    all & (OUT_OF_SIGHT | To.key) &&
    (all & HOOKED || (CLASS_SELECTOR.test(text) && !isProse(text) && !ADDRESS.test(text)));
  if ((isHook || all & To.toggled) && !isMarkupOrCode(text)) noteWords(writer, 'hook', text, isOnlyAPiece);
  if (all & (OUT_OF_SIGHT | To.key)) {
    if (all & To.class || !(isProse(text) || COMPLEX_SELECTOR.test(text))) return noteText(writer, text, isOnlyAPiece);
    if (isProse(text)) return noteProse(writer, text);
    noteWords(writer, 'lookup', text, true);
    return noteText(writer.weakened('guess'), text, isOnlyAPiece);
  }
  for (const [bit, kind] of KINDS) {
    if (all & bit)
      noteWords(
        writer,
        kind,
        kind === 'lookup' ? withoutCharacterClasses(text).replaceAll('\\', '') : text,
        !(direct & bit),
      );
  }
  if (all & To.tag) noteImpliedTags(writer, text);
  if (all & To.comparison && !isOnlyAPiece && text.length <= MAX_COMPARED_LENGTH) {
    noteWords(writer.weakened('guess'), 'any', text, true);
    noteWords(writer, 'lookup', text, true);
  }
}

export function noteString(writer: FactWriter, { text = '', direct, joined }: Value): void {
  if (text.trim() !== '') noteKnownText(writer, text, direct, joined);
}

function notePattern(writer: FactWriter, word: string, all: Destinations, rated: RatedPattern | undefined): void {
  // The name of a custom property needs no anchor.
  if (word.startsWith(`--${HOLES.any}`)) writer.pattern('text', ['--', ANY], 'guess');
  if (!rated) return;
  const { pattern, strength, isAnchored } = rated;
  if (all & HOOKED && (isAnchored || all & To.toggled)) writer.pattern('hook', pattern, strength);
  if (all & To.unknown) return writer.pattern('any', pattern, strength);
  const isBem = /--|__/.test(word);
  if (all & To.stored && (isAnchored || isBem)) {
    // `{ placement: side + '-' + START }` is seldom a class, unless what it starts with is one.
    const [first, ...rest] = pattern;
    if (first === ANY && !isBem) writer.pattern('any', [NAME, ...rest], 'guess');
    else writer.pattern('any', pattern, strength);
  }
  for (const [bit, kind] of KINDS) {
    if (!(all & bit)) continue;
    if (isAnchored || bit === To.class) writer.pattern(kind, pattern, strength);
    // Ids are joined from unknown values all the time, to be unique and not to be styled.
    else if (bit & (To.id | To.attribute))
      writer.pattern(
        kind,
        pattern.map((part) => (part === WORD ? STRING : part)),
        strength,
      );
  }
  if (all & To.key && isAnchored) {
    writer.pattern('id', pattern, strength);
    writer.pattern('any', pattern, 'guess');
    // Vue 2 keeps the attribute of a scoped style as `_scopeId`.
    if (word.startsWith('data-')) writer.pattern('attribute', pattern, strength);
  }
}

function destinationsOfWord(word: string, direct: Destinations, joined: Destinations): Destinations {
  if (direct & To.class) return settled(word, direct, joined);
  if (ADDRESS.test(word)) return To.text;
  const all = settled(word, direct, joined);
  const isIdSelector = /^#[^.[]*$/.test(word) && all & OUT_OF_SIGHT;
  return isIdSelector ? To.id | To.lookup : all;
}

/** What is written as `status + '-tone'` is meant as a name, wherever it is stored. */
function ownDestinationsOf({ direct, pieces = [] }: Value): Destinations {
  const hasSuffix = pieces.some(({ text = '' }) => /^[-_]+[a-z]/i.test(text));
  return direct & To.stored && hasSuffix ? direct | To.unknown : direct;
}

/** Whether unknown values are joined into a message, a number or a shorter text, which is not seen to be a class. */
function isNoName(join: Value): boolean {
  if (join.classDistance === 0) return false;
  if (isMessage(outlineOf(join.pieces ?? []))) return true;
  return join.classDistance === Infinity && (isSignedNumber(join) || rejoinsParts(join.node));
}

/** A word that `isAtAnEnd` of its join may be continued by another join, which takes this one in as a piece. */
function noteJoinedWord(writer: FactWriter, word: string, join: Value, isAtAnEnd: boolean, speller: Speller): void {
  const [asWhole, asPiece] = [ownDestinationsOf(join), join.joined];
  const isAlwaysContinued = isAtAnEnd && asWhole === 0;
  if (!PLACEHOLDER.test(word)) {
    return isAlwaysContinued
      ? noteKnownText(writer, word, 0, asPiece)
      : noteKnownText(writer, word, asWhole | asPiece, 0);
  }
  // Where a word with holes is continued, the join that takes it in speaks for it.
  const all = isAtAnEnd
    ? destinationsOfWord(word, asWhole, isAlwaysContinued ? asPiece : 0)
    : destinationsOfWord(word, asWhole | asPiece, 0);
  // That join also knows more than a guess does, so a guess counts only for where the word goes by itself.
  const destinationsOfGuess = isAtAnEnd ? all & (asWhole | To.text) : all;
  const classDistance = isAtAnEnd && !(asWhole & To.class) ? Infinity : join.classDistance;
  if (all & (OUT_OF_SIGHT | To.tag) && NUMBERED_HEADING.test(word))
    for (const level of '123456') noteTag(writer, `h${level}`);
  // `'btn-' + size + '-'` is written to be joined further, in a way that we do not see.
  const isLeftOpen = !isAlwaysContinued && /[^-_][-_]{1,2}$/.test(word);
  const names = new Set<string>();
  forEachName(withoutCharacterClasses(isLeftOpen ? word + HOLES.any : word), (name) => names.add(name));
  for (const name of names) {
    if (!PLACEHOLDER.test(name)) noteKnownText(writer, name, all, 0);
    else if (!/["'<]/.test(name)) {
      const rated = ratePattern(name, speller, classDistance);
      if (rated?.isAnchored === false && isNoName(join)) continue;
      notePattern(writer, name, rated?.strength === 'guess' ? destinationsOfGuess : all, rated);
    }
  }
}

/** Notes the names, and the patterns of names, that one join could give. */
export function noteJoin(writer: FactWriter, join: Value, speller: Speller): void {
  const { whole, heads, tails, inner } = speller.spellJoin(join);
  // In `a + b + c`, the second may be a separator.
  const mayHoldSeparator = join.classDistance === 0 && join.pieces?.filter(({ text }) => text !== '').length === 3;
  if (mayHoldSeparator && whole.includes(HOLES.any + HOLES.any))
    writer.pattern('class', [STRING, ['-', '_'], STRING], 'guess');
  for (const [words, isAtAnEnd] of [
    [inner, false],
    [[...whole, ...heads, ...tails], true],
  ] as const) {
    for (const word of new Set(words)) {
      if (LONE_HOLE.test(word)) continue;
      for (const each of speller.expand(word, MAX_EXPANDED_COUNT) ?? [word])
        noteJoinedWord(writer, each, join, isAtAnEnd, speller);
    }
  }
}

/** Notes the names that methods return, since one may override a method whose result another script joins. */
export function noteResults({ flow, speller, writerAt }: Script): void {
  for (const [node, result] of flow.results) {
    if (!/^(MethodDefinition|Property|PropertyDefinition|AssignmentExpression)$/.test(parentOf(node)?.type ?? ''))
      continue;
    for (const text of speller.spell(result).whole) {
      for (const name of speller.choiceOf(text) ?? [text]) {
        if (isPlainName(name) && !PLACEHOLDER.test(name)) writerAt(node).name('result', name);
      }
    }
  }
}
