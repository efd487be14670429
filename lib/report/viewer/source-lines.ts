// Lays a stylesheet's text out in rows for reading. It only breaks lines: the rules and their extents come from the run.
import type { Rule } from '../../contracts/results/stylesheet.ts';

const MAX_UNBROKEN_LENGTH = 160;
const MAX_ROW_LENGTH = 2000;
const TOKENS = /\\.|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|\/\*.*?(?:\*\/|$)|[{}();,]/gs;

export interface Row {
  start: number;
  end: number;
  /** The line of the file, on the first row of that line. */
  line?: number;
  /** Levels to indent by. Only a line that was broken up has any. */
  indent?: number;
  /** The innermost style rule that the row is part of. */
  rule?: number;
}

/**
 * Offsets where a minified line may break, each with the nesting depth of what follows it.
 * `a,b{top:0;left:0}` breaks as `a,` `b{` `top:0;` `left:0` `}`, with the two declarations at depth 1.
 */
function breaksIn(text: string, rules: readonly Pick<Rule, 'start'>[]): Map<number, number> {
  const ruleStarts = rules.map(({ start }) => start);
  const breaks = new Map<number, number>();
  let [depth, parentheses, nextRule, inSelectors] = [0, 0, 0, false];
  for (const { 0: token, index } of text.matchAll(TOKENS)) {
    for (; (ruleStarts[nextRule] ?? Infinity) <= index; nextRule++) inSelectors = true;
    if (token === '(') parentheses++;
    else if (token === ')') parentheses = Math.max(parentheses - 1, 0);
    else if (token === '{') [depth, parentheses, inSelectors] = [depth + 1, 0, false];
    else if (token === '}') breaks.set(index, (depth = Math.max(depth - 1, 0)));
    const endsPart = token === ';' || token.startsWith('/*') || (token === ',' && inSelectors);
    if (token === '{' || token === '}' || (endsPart && parentheses === 0)) breaks.set(index + token.length, depth);
  }
  return breaks;
}

function layOut(text: string, rules: readonly Pick<Rule, 'start' | 'end'>[]): Row[] {
  const breaks = breaksIn(text, rules);
  const ruleStarts = new Set(rules.map(({ start }) => start));
  const rows: Row[] = [];
  let [line, start, indent] = [1, 0, 0];
  for (const { 0: ending, index: end } of text.matchAll(/\r\n|[\r\n\f]|$/g)) {
    let startCount = 0;
    for (let at = start; at < end && at - start <= MAX_UNBROKEN_LENGTH; at++) startCount += Number(ruleStarts.has(at));
    const isUnbroken = end - start <= MAX_UNBROKEN_LENGTH && startCount <= 1;
    let row: Row = { start, end, line, indent: isUnbroken ? undefined : indent };
    for (let at = start + 1; at <= end; at++) {
      indent = breaks.get(at) ?? indent;
      if (isUnbroken || at === end || !(breaks.has(at) || at - row.start >= MAX_ROW_LENGTH)) continue;
      const isBlank = text.slice(row.start, at).trim() === '';
      if (!isBlank) rows.push({ ...row, end: at });
      row = { start: at, end, indent, line: isBlank ? row.line : undefined };
    }
    rows.push(row);
    [line, start] = [line + 1, end + ending.length];
  }
  return rows;
}

export function sourceRows(text: string, rules: readonly Pick<Rule, 'start' | 'end'>[]): Row[] {
  const rows = layOut(text, rules);
  const open: number[] = [];
  let nextRule = 0;
  for (const row of rows) {
    const textStart = row.start + Math.max(text.slice(row.start, row.end).search(/\S/), 0);
    for (; (rules[nextRule]?.start ?? Infinity) < row.end; nextRule++) open.push(nextRule);
    while ((rules[open.at(-1) ?? -1]?.end ?? Infinity) <= textStart) open.pop();
    row.rule = open.at(-1);
  }
  return rows;
}

/**
 * The rows of the wanted rules, with the first and last rows of each block that they are in.
 * For `b` in `@media print{a{}b{}}` these are `@media print{`, `b{`, `}` and `}`.
 */
export function rowsOfRules(
  text: string,
  rows: Row[],
  rules: readonly Pick<Rule, 'start'>[],
  isWanted: (rule: number) => boolean,
): Row[] {
  const wantedStarts = rules.filter((_, index) => isWanted(index)).map(({ start }) => start);
  const isFraming = new Uint8Array(text.length);
  const open: { start: number; end: number; wantedBefore: number }[] = [];
  let [statementStart, wantedCount] = [0, 0];
  function close(end: number): void {
    const block = open.pop();
    if (!block || block.wantedBefore === wantedCount) return;
    const indent = text.slice(block.start, block.end).search(/\S/);
    isFraming.fill(1, block.start + indent, block.end).fill(1, end, end + 1);
  }
  for (const { 0: token, index } of text.matchAll(TOKENS)) {
    while ((wantedStarts[wantedCount] ?? Infinity) <= index) wantedCount++;
    const end = index + token.length;
    if (token === '{') open.push({ start: statementStart, end, wantedBefore: wantedCount });
    else if (token === '}') close(index);
    const isLeadingComment = token.startsWith('/*') && text.slice(statementStart, index).trim() === '';
    if ('{};'.includes(token) || isLeadingComment) statementStart = end;
  }
  while (open.length > 0) close(text.length);
  return rows.filter(
    ({ start, end, rule }) => (rule !== undefined && isWanted(rule)) || isFraming.subarray(start, end).includes(1),
  );
}
