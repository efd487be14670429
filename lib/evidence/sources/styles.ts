// CSS inside a template or a string. Its selectors are no evidence of use, but its values may need a definition.
import type { FactWriter } from '../facts.ts';
import type { Span } from './reader.ts';
import { noteNames } from './names.ts';

const DECLARATION =
  /(?<![\w-])(?:animation(?:-name)?|font(?:-family)?|--[\w-]{1,100})\s*:[^;{}]{1,500}|var\(\s*--[^\s,)]{1,200}/g;
const RULE = /(?:^|[\s}])[.#&][^{}<>"'=;]{1,200}\{\s*[\w-]+\s*:[^{}"'<,]{1,200}[;}]/;

/** Notes the keyframes, fonts and custom properties that declarations name. */
export function noteStyle(writer: FactWriter, { text, offset }: Span): void {
  for (const { 0: declaration, index } of text.matchAll(DECLARATION)) {
    noteNames(writer, 'text', { text: declaration, offset: offset + index }, 'string');
  }
}

/** Whether a string is a stylesheet, as in a styled component. */
export function isStylesheet(text: string): boolean {
  return text.includes('{') && !/<|==|=>|&&/.test(text) && RULE.test(text);
}
