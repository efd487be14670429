// What the readers of code, strings and markup share.
//
// A reader masks the parts of a text that are worked out at run time, and keeps the text's length, so that an offset
// always leads back to a line of the file. With `*` for HOLE, `|` for BRANCH and `.` for FILLER:
//
//     <p class="alert-{{ kind }}{% if big %} wide{% endif %}">
//     <p class="alert-*.........|........... wide|..........">
import type { FactWriter } from '../facts.ts';
import { FILLER, HOLES } from '../pattern.ts';
import type { Language } from './languages.ts';

/** Code that prints something. */
export const HOLE = HOLES.any;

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

/** Code holds strings, which hold markup, which holds code. The readers reach one another through this. */
export interface Reader {
  /** Its indexes are offsets in the file. */
  writer: FactWriter;
  /** Reads from `from` to the `closer` that is outside strings and brackets, and returns the index after that. */
  code(span: Span, language: Language, from?: number, closer?: string): number;
  /** `isForClass` says that the text around the string speaks of classes. */
  string(span: Span, isForClass: boolean): void;
}
