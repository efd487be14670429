// Reads code that could not be parsed. It keeps at least the names that parsing would.
import { COPYING_CHANGES } from '../../contracts/results/copying-changes.ts';
import type { Pattern } from '../../contracts/results/fact.ts';
import { type ReferenceWriter, SCRIPT_PATH, TEXT_PATH } from '../addresses/references.ts';
import type { Strength } from '../../contracts/results/verdict.ts';
import type { FactSink, FactWriter, Places } from '../facts.ts';
import { ANY, NAME, NUMBER, WORD } from '../pattern.ts';
import { base64Decoded } from '../text/encodings.ts';
import { noteTemplate } from '../text/note-text.ts';
import { noteEditing, noteTag, noteTagsMadeBy } from '../text/tags.ts';
import { cutsOf, noteWord } from '../text/words.ts';
import { noteAttributeBehind } from './changes.ts';
import { noteEverySuppliedWord } from './supplied.ts';
import { unpackedIn } from './evaluated.ts';

/** The first and the last word of a string or of a piece of a template. */
const FIRST_WORD = /["'`}]([\w-]{1,100})(?![\w-])/g;
const LAST_WORD = /(?<![\w-])([\w-]{1,100})(?=["'`]|\$\{)/g;

const IMPORT = /\b(?:from|import)\s*\(?\s*["']([\w@./~-]{1,300})["']/g;
/** Without a tree, an address counts as held back if such a word stands within so many characters of it. */
const HOLDING_WORD = /\bconfirm\s*\(|\.(post|put|patch|sendBeacon)\s*\(|["'`](post|put|patch|delete)["'`]/i;
const HOLDING_REACH = 200;

/** Code that is out of sight may do anything to the tree, with the names of others. */
export function noteAnyChange(writer: FactWriter, strength: Strength = 'guess'): void {
  for (const change of ['creates', 'reshapes', 'moves', 'attaches-shadows', 'overwrites', 'inserts-rules'] as const) {
    writer.change(change, strength);
  }
}

/** A text that was not read may spell any name, and toggle any class. */
export function noteAnything(writer: FactWriter, strength: Strength): void {
  writer.pattern('value', [ANY], strength);
  writer.pattern('hook', [ANY], 'pattern');
  noteAnyChange(writer, strength);
}

/** Any string may be joined to any value, with or without a separator. */
function noteAnyJoin(writer: FactWriter, code: string): void {
  for (const { 1: word = '', index } of code.matchAll(LAST_WORD)) {
    if (!/[a-z]/i.test(word)) continue;
    writer.name('result', word, index);
    for (const part of cutsOf(word)) writer.name('any', part, index);
    // As in `'btnSIZE'.replace('SIZE', size)`.
    const [before = '', after] = word.split(/[A-Z]{2,}/);
    if (before !== '' && after !== undefined) writer.pattern('any', [before, ANY, after], 'guess', index);
    writer.pattern('any', [word, word.length > 1 ? ANY : WORD], 'guess', index);
    if (word.length === 1) writer.pattern('any', [word, ['-', '_'], ANY], 'guess', index);
  }
  for (const { 1: word = '', index } of code.matchAll(FIRST_WORD)) {
    if (!/[a-z]/i.test(word)) continue;
    writer.pattern('any', [word.length > 1 ? ANY : WORD, word], 'guess', index);
    if (word.length === 1) writer.pattern('any', [ANY, ['-', '_'], word], 'guess', index);
  }
  if (/class|cls/i.test(code)) writer.pattern('any', [WORD, WORD], 'guess');
  if (!/["'`}][-_]{1,2}(?:["'`]|\$\{)/.test(code)) return;
  writer.pattern('any', [WORD, ['-', '_'], WORD], 'guess');
  writer.pattern('any', [NAME, ['-', '_'], WORD], 'guess');
  writer.pattern('any', [NAME, ['--', '__'], ANY], 'guess');
}

/** A piece of code such as `f(a){b`. Only a utility class has these, and then in brackets or in pairs. */
const CODE_PIECE = /^[^[]*(?:[{};"'`][^[]*|\([^[)]*)$/;
const ONE_LONG_NUMBER = /^(\D*)\d{3,20}(\D*)$/;

function coarsePatternOf(pattern: Pattern): Pattern | undefined {
  const parts: Pattern = [];
  for (const part of pattern) {
    if (typeof part === 'string' && CODE_PIECE.test(part)) return undefined;
    const [, before, after] = (typeof part === 'string' && ONE_LONG_NUMBER.exec(part)) || [];
    if (before === undefined) parts.push(part);
    else parts.push(...(before ? [before] : []), NUMBER, ...(after ? [after] : []));
  }
  return parts;
}

/** Keeps the facts of a huge script few: code is no name, and `row-1001` to `row-9999` are `row-` and a number. */
export function coarsened(sink: FactSink): FactSink {
  return (claim, ...rest) => {
    if (claim.kind === 'change') return sink(claim, ...rest);
    const pattern = coarsePatternOf(claim.pattern);
    if (pattern) sink({ kind: claim.kind, pattern }, ...rest);
  };
}

/** `spelled` is the strength of the names that the code writes out. */
export function noteUnparsedCode(firmWriter: FactWriter, code: string, spelled: Strength = 'guess'): void {
  const writer = firmWriter.weakened('guess');
  noteTemplate(firmWriter.weakened(spelled), code);
  // Words do not tell a class that is rendered from one that is toggled.
  firmWriter.pattern('hook', [ANY], 'pattern');
  noteAnyJoin(writer, code);
  noteAnyChange(firmWriter, spelled);
  for (const change of /class|cls|attr/i.test(code) ? COPYING_CHANGES : []) writer.change(change);
  if (/Storage|cookie|search/i.test(code)) writer.change('recalls-classes');
  if (/fetch|XMLHttpRequest|ajax|\.(get|load)\(/.test(code)) writer.change('takes-in-pages');
  noteEverySuppliedWord(writer);
  for (const { 0: word, index } of code.matchAll(/[a-z]\w{0,100}/gi)) {
    noteWord(writer, 'value', word, index);
    noteTagsMadeBy(writer.atIndex(index), word);
    noteAttributeBehind(writer.atIndex(index), word);
  }
  for (const level of '123456') noteTag(writer, `h${level}`);
  if (code.includes('dataset')) writer.pattern('attribute', ['data-', ANY], 'guess');
  if (/contenteditable|designMode|execCommand/i.test(code)) noteEditing(writer);
  for (const { 1: encoded = '', index } of code.matchAll(/atob\(\s*["'`]([\w+/=]+)/g)) {
    noteUnparsedCode(writer.atIndex(index), base64Decoded(encoded) ?? '');
  }
  for (const inner of unpackedIn(code)) noteUnparsedCode(writer.atIndex(0), inner);
}

/** Only addresses that are written out are found, so code that may load a script in another way gets a warning. */
export function noteUnparsedLoads(writer: ReferenceWriter, code: string, places: Places): void {
  writer.addQuotedPaths(code);
  const isHeldAt = (index: number): boolean =>
    HOLDING_WORD.test(code.slice(Math.max(0, index - HOLDING_REACH), index + HOLDING_REACH));
  for (const { 0: written, 1: path = '', index } of code.matchAll(IMPORT)) {
    writer.add('imports', path);
    writer.add(written.includes('(') && isHeldAt(index) ? 'heldPaths' : 'plainPaths', path);
  }
  for (const { 1: path = '', index } of code.matchAll(/["'`]([\w@~./:%+-]{1,300}\.\w{2,10})(?=["'`? ])/g)) {
    const isText = TEXT_PATH.test(path);
    if (isText) writer.add('textPaths', path);
    if ((isText || SCRIPT_PATH.test(path)) && isHeldAt(index)) writer.add('heldPaths', path);
  }
  for (const [, id = ''] of code.matchAll(/\.e\(["']?([\w-]{1,200})["']?\)/g)) writer.add('chunkIds', id);
  writer.fetchesImages ||= /\bsrc\b/.test(code) && /fetch|XMLHttpRequest|ajax/.test(code);
  const loader = /\bimport\s*\(\s*[^"'\s]|createElement\(\s*["'`]script|getScript/.exec(code);
  if (loader) writer.unknownAddress ??= { line: places.positionAt(loader.index).line, start: '' };
}
