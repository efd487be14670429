// Turns deletions into cuts that leave a source as tidy as its author would.
import { allNodes } from '../../css/source-tree.ts';
import { type Cut, listCuts, mergedCuts } from '../cuts.ts';
import { ownCommentAdder } from '../own-comments.ts';
import type { DeletionPlan } from './plan-deletions.ts';
import type { SourceFile } from './project.ts';

const TRAILING_COMMENT = /[ \t]*(?:\/\/.*|\/\*(?!!)(?:(?!\*\/).)*\*\/[ \t]*)?(?:\r?\n|$)/y;
const LINE_END = /[ \t]*(?:\r?\n|$)/y;
const BLANK_LINES = /(?:[ \t]*\r?\n)*/y;

const isBlank = (character: string | undefined): boolean => character === ' ' || character === '\t';
const isLineEnd = (character: string | undefined): boolean => character === '\n' || character === '\r';

function endOfMatch(expression: RegExp, text: string, offset: number): number | undefined {
  expression.lastIndex = offset;
  return expression.test(text) ? expression.lastIndex : undefined;
}

/**
 * A block on lines of its own takes those lines. Of the blank lines above and
 * below it one gap stays, and none at the start or end of the file or of the enclosing block.
 */
function widened(text: string, [start, end]: Cut): Cut {
  let [from, to] = [start, end];
  while (isBlank(text[from - 1])) from--;
  const nextLine = endOfMatch(LINE_END, text, end);
  if (from > 0 && !isLineEnd(text[from - 1])) return [from, end];
  while (isBlank(text[to])) to++;
  if (nextLine === undefined) return [start, to];

  let previousEnd = from;
  while (isBlank(text[previousEnd - 1]) || isLineEnd(text[previousEnd - 1])) previousEnd--;
  const gapStart = previousEnd === 0 ? 0 : (endOfMatch(TRAILING_COMMENT, text, previousEnd) ?? from);
  const gapEnd = endOfMatch(BLANK_LINES, text, nextLine) ?? nextLine;
  const isFirst = previousEnd === 0 || text[previousEnd - 1] === '{';
  const isLast = endOfMatch(/\s*(?:\}|$)/y, text, gapEnd) !== undefined;
  if (isLast) return [gapStart, nextLine];
  return [from, isFirst || gapStart < from ? gapEnd : nextLine];
}

function commentsOf({ text, nodes }: SourceFile): Cut[] {
  return allNodes(nodes)
    .filter(({ kind }) => kind === 'comment')
    .map(({ start, end }) => [start, endOfMatch(/\/\/.*/y, text, start) ?? end]);
}

export function sourceCuts(file: SourceFile, { blocks, members }: Pick<DeletionPlan, 'blocks' | 'members'>): Cut[] {
  const { text } = file;
  const places = blocks.map(({ start, end }): Cut => [start, end]).sort(([a], [b]) => a - b);
  const joined: Cut[] = [];
  for (const [start, end] of ownCommentAdder(text, commentsOf(file))(places)) {
    const last = joined.at(-1);
    if (last && text.slice(last[1], start).trim() === '') last[1] = end;
    else joined.push([start, end]);
  }
  const trimmed = [...members].flatMap(([rule, dead]) => {
    const stays = rule.members.map((member) => !dead.includes(member));
    return listCuts(rule.members, stays, rule.start);
  });
  return mergedCuts([...joined.map((cut) => widened(text, cut)), ...trimmed]);
}
