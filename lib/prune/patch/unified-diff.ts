// Writes cuts as a unified diff. It works on bytes, so a file's encoding and line ends pass through unchanged.
import { type Cut, withoutCuts } from '../cuts.ts';

const CONTEXT_LINES = 3;

/** The lines from `from` up to `to`, counted from 0, and what is left of them. */
interface Change {
  from: number;
  to: number;
  remaining: string[];
}

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

function changesOf(text: string, lines: string[], cuts: Cut[]): Change[] {
  const groups: { from: number; to: number; start: number; end: number; cuts: Cut[] }[] = [];
  let [line, lineStart] = [0, 0];
  function moveTo(offset: number): void {
    while (line < lines.length && lineStart + (lines[line]?.length ?? 0) <= offset)
      lineStart += lines[line++]?.length ?? 0;
  }
  for (const cut of cuts) {
    moveTo(cut[0]);
    let group = groups.at(-1);
    if (!group || group.to <= line) groups.push((group = { from: line, to: 0, start: lineStart, end: 0, cuts: [] }));
    group.cuts.push(cut);
    // A cut that takes a line's end and not its start joins it to the next line.
    const takesWholeLines = cut[0] === lineStart && group.cuts.length === 1;
    moveTo(takesWholeLines ? cut[1] - 1 : cut[1]);
    group.to = Math.min(line + 1, lines.length);
    group.end = lineStart + (lines[line]?.length ?? 0);
  }
  return groups.map(({ from, to, start, end, cuts: own }) => ({
    from,
    to,
    remaining: linesOf(withoutCuts(text, own, start, end)),
  }));
}

/** Git reads a name with unusual characters in quotes, with octal escapes. */
function quotedName(name: string): string {
  const bytes = Buffer.from(name).toString('latin1');
  const escaped = bytes.replace(/[^ -~]|["\\]/g, (byte) => `\\${byte.charCodeAt(0).toString(8).padStart(3, '0')}`);
  return escaped === bytes ? `${name}${name.includes(' ') ? '\t' : ''}` : `"${escaped}"`;
}

/** There is no `diff --git` line: with one, `git apply` would look for the file from the repository's root. */
export function unifiedDiff(name: string, bytes: Buffer, byteCuts: Cut[]): Buffer {
  const text = bytes.toString('latin1');
  const lines = linesOf(text);
  const hunks: Change[][] = [];
  for (const change of changesOf(text, lines, byteCuts)) {
    const hunk = hunks.at(-1);
    if (hunk && change.from - (hunk.at(-1)?.to ?? 0) <= 2 * CONTEXT_LINES) hunk.push(change);
    else hunks.push([change]);
  }
  const marked = (mark: string, some: string[]): string =>
    some.map((line) => mark + line + (line.endsWith('\n') ? '' : '\n\\ No newline at end of file\n')).join('');
  const range = (from: number, count: number): string => `${count === 0 ? from : from + 1},${count}`;

  let diff = `--- ${quotedName(`a/${name}`)}\n+++ ${quotedName(`b/${name}`)}\n`;
  let lostBefore = 0;
  for (const hunk of hunks) {
    const from = Math.max(0, (hunk[0]?.from ?? 0) - CONTEXT_LINES);
    const to = Math.min(lines.length, (hunk.at(-1)?.to ?? 0) + CONTEXT_LINES);
    const lost = hunk.reduce((sum, change) => sum + change.to - change.from - change.remaining.length, 0);
    diff += `@@ -${range(from, to - from)} +${range(from - lostBefore, to - from - lost)} @@\n`;
    diff += marked(' ', lines.slice(from, hunk[0]?.from));
    for (const [index, change] of hunk.entries()) {
      diff += marked('-', lines.slice(change.from, change.to)) + marked('+', change.remaining);
      diff += marked(' ', lines.slice(change.to, hunk[index + 1]?.from ?? to));
    }
    lostBefore += lost;
  }
  return Buffer.from(diff, 'latin1');
}
