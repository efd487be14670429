// What the readers of code, strings and markup share.
//
// A reader masks the parts of a text that are worked out at run time, and keeps the text's length, so that an offset
// always leads back to a line of the file. With `*` for HOLE, `|` for BRANCH and `.` for FILLER:
//
//     <p class="alert-{{ kind }}{% if big %} wide{% endif %}">
//     <p class="alert-*.........|........... wide|..........">
import { HOLES, type SourceKind } from '../../contracts/results/source-names.ts';
import type { Strength } from '../../contracts/results/verdict.ts';
import type { Language } from './languages.ts';

/** Code that prints something. */
export const HOLE = HOLES.any;
/** Code that prints nothing, but decides whether the text around it is printed. */
export const BRANCH = '\uE003';
/** Stands for nothing. */
export const FILLER = '\uE004';
/** All holes and marks, for a character class. */
export const MARKS = '\uE000-\uE004';

export function masked(mark: string, length: number): string {
  return length > 0 ? mark + FILLER.repeat(length - 1) : '';
}

/** A piece of a file, and where in the file it starts. */
export interface Span {
  text: string;
  offset: number;
}

export function partOf({ text, offset }: Span, from: number, to?: number): Span {
  return { text: text.slice(from, to), offset: offset + from };
}

/** Notes a name, or a pattern if `name` has holes. */
export type Note = (kind: SourceKind, strength: Strength, name: string, offset: number) => void;

/** Code holds strings, which hold markup, which holds code. The readers reach one another through this. */
export interface Reader {
  note: Note;
  /** Reads from `from` to the `closer` that is outside strings and brackets, and returns the index after that. */
  code(span: Span, language: Language, from?: number, closer?: string): number;
  /** `isForClass` says that the text around the string speaks of classes. */
  string(span: Span, isForClass: boolean): void;
}
