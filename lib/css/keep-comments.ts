// Finds what comments ask to keep, in CSS and in Sass or Less as they are written. Only braces and semicolons give the
// structure, so a text that no parser takes keeps its rules too.
//
//     /* check-css keep */  or  /* purgecss ignore */            the next rule, at-rule or declaration, whole
//     /* purgecss ignore current */                              the rule that it is in
//     /* purgecss start ignore */ … /* purgecss end ignore */    all between, or to the end of the text
//
// The rules around such a comment are kept too, since it would go with them.
import type { Position } from './positions.ts';

type Range = [start: number, end: number];

const DIRECTIVE = /check-css\s+keep\b|purgecss\s+(?:(start|end)\s+ignore|ignore(?:\s+(current))?)\b/i;
const PIECE = String.raw`/\*[^]*?(?:\*/|$)|url\([^()"']*\)|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\\.|[{};]`;
const CSS_PIECES = new RegExp(PIECE, 'gi');
const SASS_PIECES = new RegExp(String.raw`//.*|[#@]\{[^{}]*\}|${PIECE}`, 'gi');

/** Takes one comment, or a whole text. */
export const hasKeepComment = (text: string): boolean => DIRECTIVE.test(text);

function keptRanges(text: string, pieces: RegExp): Range[] {
  const ranges: Range[] = [];
  const open: { head: Range; isKept: boolean }[] = [];
  let statementStart = 0;
  let keepsNext = false;
  let regionStart: number | undefined;
  for (const { 0: piece, index } of text.matchAll(pieces)) {
    const directive = piece.startsWith('/') ? DIRECTIVE.exec(piece.toLowerCase()) : null;
    if (directive) {
      const [kind, block] = [directive[1] ?? directive[2], open.at(-1)];
      ranges.push(...open.map(({ head }) => head));
      if (kind === 'start') regionStart ??= index;
      else if (kind === 'end') {
        ranges.push([regionStart ?? index, index]);
        regionStart = undefined;
      } else if (kind === 'current' && block) block.isKept = true;
      else keepsNext = true;
    } else if (/^[{};]$/.test(piece)) {
      if (piece === '{') open.push({ head: [statementStart, index], isKept: keepsNext });
      else if (keepsNext) ranges.push([statementStart, index]);
      const closed = piece === '}' ? open.pop() : undefined;
      if (closed?.isKept) ranges.push([closed.head[0], index]);
      [statementStart, keepsNext] = [index + 1, false];
    }
  }
  const unclosed = [regionStart, open.find(({ isKept }) => isKept)?.head[0], keepsNext ? statementStart : undefined];
  return [...ranges, ...unclosed.flatMap((start): Range[] => (start === undefined ? [] : [[start, text.length]]))];
}

/** Says whether the rule or definition at a position is kept. `name` tells whether `//` starts a comment. */
export function keptFinder(text: string, name = '.css'): (position: Position) => boolean {
  if (!hasKeepComment(text)) return () => false;
  const ranges = keptRanges(text, /\.css$/i.test(name) ? CSS_PIECES : SASS_PIECES);
  const lineStarts = [0, ...[...text.matchAll(/\r\n?|\n/g)].map(({ 0: lineBreak, index }) => index + lineBreak.length)];
  return ({ line, column }) => {
    const offset = (lineStarts[line - 1] ?? text.length) + column - 1;
    return ranges.some(([start, end]) => start <= offset && offset < end);
  };
}
