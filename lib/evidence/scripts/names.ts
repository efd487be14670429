// Notes the names in a script's strings and joins, by where each of them goes.
import type { FactKind } from '../../contracts/results/fact.ts';
import type { FactWriter } from '../facts.ts';
import { isCssText, noteCssText } from '../text/css-text.ts';
import { NAME, noteText, WORD } from '../text/note-text.ts';
import { isProse, noteProse } from '../text/prose.ts';
import { noteImpliedTags, noteTag } from '../text/tags.ts';
import { ANY, forEachName, isPlainName, noteWords, withoutCharacterClasses } from '../text/words.ts';
import { isMarkupOrCode } from './joins.ts';
import { type RatedPattern, ratePattern, STRING } from './patterns.ts';
import type { Script } from './script.ts';
import { PLACEHOLDER, type Speller } from './spellings.ts';
import { parentOf } from './syntax.ts';
import { type Destinations, HOLES, To, type Value } from './value.ts';

/** A word with fewer spellings than this is noted once for each, and otherwise with its choices. */
const MAX_EXPANDED_COUNT = 24;
const MAX_COMPARED_LENGTH = 200;
/** `.a > .b` and `.a, .b`. A lone `.a` may make an element, as in hyperscript. */
const COMPLEX_SELECTOR = /^\s*[.#][a-z][\w-]*[\w.#-]*(\s*[,>+~]|\s+[.#[]|:[a-z])[^<]*$/i;
const SELECTOR = /^[\w\s>]*[.#[]/;
/** `/users/*`, `https://*`, `*.png` and `?page=*`. */
const ADDRESS =
  /^(\.{0,2}\/|https?:)[^"'<]*$|^[^"'<[]*(\.(png|jpe?g|gif|svg|webp|m?js|json|css|html?|php)$|[?&][\w-]+=)/;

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
  return all | (direct & To.selector && !SELECTOR.test(text) ? To.unknown : To.lookup);
}

function noteKnownText(writer: FactWriter, text: string, direct: Destinations, joined: Destinations): void {
  if (isCssText(text)) return noteCssText(writer, text);
  const all = settled(text, direct, joined);
  const isJoined = direct === 0 && joined !== 0;
  if (all & (To.unknown | To.stored | To.key)) {
    if (all & To.class || !(isProse(text) || COMPLEX_SELECTOR.test(text))) return noteText(writer, text, isJoined);
    if (isProse(text)) return noteProse(writer, text);
    noteWords(writer, 'lookup', text, true);
    return noteText(writer.weakened('guess'), text, isJoined);
  }
  for (const [bit, kind] of KINDS) {
    if (all & bit) noteWords(writer, kind, kind === 'lookup' ? text.replaceAll('\\', '') : text, !(direct & bit));
  }
  if (all & To.tag) noteImpliedTags(writer, text);
  if (all & To.comparison && !isJoined && text.length <= MAX_COMPARED_LENGTH) {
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
  if (all & To.unknown) return writer.pattern('any', pattern, strength);
  if (all & To.stored && (isAnchored || /--|__/.test(word))) {
    // `{ placement: side + '-' + START }` is seldom a class, unless what it starts with is one.
    const [first, ...rest] = pattern;
    if (first === ANY && !/--|__/.test(word)) writer.pattern('any', [NAME, ...rest], 'guess');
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
  }
}

function destinationsOfWord(word: string, direct: Destinations, joined: Destinations): Destinations {
  if (direct & To.class) return settled(word, direct, joined);
  if (ADDRESS.test(word)) return To.text;
  const all = settled(word, direct, joined);
  return /^#[^.[]*$/.test(word) && all & (To.unknown | To.stored) ? To.id | To.lookup : all;
}

function noteJoinedWord(
  writer: FactWriter,
  word: string,
  { direct: own, joined, classDistance, pieces = [] }: Value,
  isEnd: boolean,
  speller: Speller,
): void {
  // What is written as `status + '-tone'` is meant as a name, wherever it is stored.
  const direct = own & To.stored && pieces.some(({ text = '' }) => /^[-_]+[a-z]/i.test(text)) ? own | To.unknown : own;
  const isOpenEnd = isEnd && direct === 0;
  const [asItIs, asPiece] = isOpenEnd ? [0, joined] : [direct | joined, 0];
  if (!PLACEHOLDER.test(word)) return noteKnownText(writer, word, asItIs, asPiece);
  // Where a word with holes is only a piece, the join that takes it in speaks for it.
  const all = destinationsOfWord(word, isEnd && direct !== 0 ? direct : asItIs, asPiece);
  // Headings are the only tags that are numbered.
  if (all & (To.unknown | To.stored | To.tag) && /(?:^|<)h[\uE000-\uE003]/i.test(word))
    for (const level of '123456') noteTag(writer, `h${level}`);
  const names = new Set<string>();
  // A value at the end of `'btn-' + size + '-'` is written to be joined further.
  const open = !isOpenEnd && /[^-_][-_]{1,2}$/.test(word) ? word + HOLES.any : word;
  forEachName(withoutCharacterClasses(open), (name) => names.add(name));
  for (const name of names) {
    if (!PLACEHOLDER.test(name)) noteKnownText(writer, name, all, 0);
    else if (!/["'<]/.test(name)) {
      const rated = ratePattern(name, speller, isEnd && !(direct & To.class) ? Infinity : classDistance);
      // At the end of a piece, the join that takes it in knows more than a guess does.
      const isLeftToOthers = isEnd && rated?.strength === 'guess';
      notePattern(writer, name, isLeftToOthers ? all & (direct | To.text) : all, rated);
    }
  }
  const tag = /<([\uE010-\uF8FF])/.exec(word)?.[1] ?? '';
  for (const name of speller.choiceOf(tag) ?? []) noteTag(writer, name);
}

/** Notes the names, and the patterns of names, that one join could give. */
export function noteJoin(writer: FactWriter, join: Value, speller: Speller): void {
  const { whole, heads, tails, inner } = speller.spellJoin(join);
  // In `a + b + c`, the second may be a separator.
  const mayHoldSeparator = join.classDistance === 0 && join.pieces?.filter(({ text }) => text !== '').length === 3;
  if (mayHoldSeparator && whole.includes(HOLES.any + HOLES.any))
    writer.pattern('class', [STRING, ['-', '_'], STRING], 'guess');
  for (const [words, isEnd] of [
    [inner, false],
    [[...whole, ...heads, ...tails], true],
  ] as const) {
    for (const word of new Set(words)) {
      if (/^[\uE000-\uE003]?$/.test(word)) continue;
      for (const each of speller.expand(word, MAX_EXPANDED_COUNT) ?? [word])
        noteJoinedWord(writer, each, join, isEnd, speller);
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
