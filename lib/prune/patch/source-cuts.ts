// Turns deletions into cuts that leave a source as tidy as its author would.
import { allNodes } from '../../css/source-tree.ts';
import { inPlace, type StyleBlock } from '../../css/style-blocks.ts';
import { type Cut, listCuts, mergedCuts, withoutCuts } from '../cuts.ts';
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

type Deletions = Pick<DeletionPlan, 'blocks' | 'members'>;

function cutsIn(text: string, comments: Cut[], { blocks, members }: Deletions): Cut[] {
  const places = blocks.map(({ start, end }): Cut => [start, end]).sort(([a], [b]) => a - b);
  const joined: Cut[] = [];
  for (const [start, end] of ownCommentAdder(text, comments)(places)) {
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

/** Any other attribute does something of its own, as `module` and `define:vars` do. */
const PLAIN_START_TAG =
  /(?<=^|[>}-]\s*\n)<style(?:\s+(?:scoped|is:global|global|(?:lang|type)=["']?[\w/]+["']?))*\s*>$/;

/** The whole `<style>` element, if it stands on lines of its own and only holds CSS. */
function elementOf(text: string, { start, end }: StyleBlock): Cut | undefined {
  const startTag = PLAIN_START_TAG.exec(text.slice(0, start));
  const after = endOfMatch(/<\/style\s*>/y, text, end);
  return startTag && after !== undefined ? [startTag.index, after] : undefined;
}

/** A block is cut as if it were a file. One that is left empty goes. */
function cutsInBlock(file: SourceFile, block: StyleBlock, { blocks, members }: Deletions): Cut[] {
  const isInside = (start: number): boolean => block.start <= start && start < block.end;
  const own = {
    blocks: blocks.filter(({ start }) => isInside(start)),
    members: new Map([...members].filter(([{ start }]) => isInside(start))),
  };
  // The start tag is to a block what `{` is to a rule.
  const text = `${inPlace(file.text, block).slice(0, block.start - 1)}{${file.text.slice(block.start, block.end)}}`;
  const comments = commentsOf(file).filter(([start]) => isInside(start));
  const cuts = cutsIn(text, comments, own);
  const isEmptied = cuts.length > 0 && withoutCuts(text, cuts, block.start, block.end).trim() === '';
  const element = isEmptied ? elementOf(file.text, block) : undefined;
  return element ? [widened(file.text, element)] : cuts;
}

export function sourceCuts(file: SourceFile, deletions: Deletions): Cut[] {
  if (file.blocks.length === 0) return cutsIn(file.text, commentsOf(file), deletions);
  return mergedCuts(file.blocks.flatMap((block) => cutsInBlock(file, block, deletions)));
}
