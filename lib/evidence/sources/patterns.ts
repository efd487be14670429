// Stored names, as the patterns of facts and as people read them.
import type { Hole, Pattern } from '../../contracts/results/fact.ts';
import { HOLES } from '../../contracts/results/source-names.ts';

const HOLE_BY_MARK = new Map(Object.entries(HOLES).map(([hole, mark]) => [mark as string, { hole } as Hole]));
const MARK = new RegExp(`([${Object.values(HOLES).join('')}])`);

export function hasHoles(name: string): boolean {
  return MARK.test(name);
}

export function isHoleMark(part: string): boolean {
  return HOLE_BY_MARK.has(part);
}

/** Its holes, and the pieces of fixed text between them. */
export function partsOf(name: string): string[] {
  return name.split(MARK).filter((part) => part !== '');
}

export function patternOf(name: string): Pattern {
  return partsOf(name).map((part) => HOLE_BY_MARK.get(part) ?? part);
}

/** With `*` for each hole. */
export function spelledOut(name: string): string {
  return name.split(MARK).reduce((text, piece) => text + (HOLE_BY_MARK.has(piece) ? '*' : piece), '');
}

/** Takes every hole for any text. A regular expression could backtrack for very long. */
export function matcherOf(name: string): (text: string) => boolean {
  const [first = '', ...rest] = name.split(MARK).filter((piece) => !HOLE_BY_MARK.has(piece));
  const last = rest.pop() ?? '';
  return (text) => {
    if (!text.startsWith(first) || !text.endsWith(last)) return false;
    let at = first.length;
    for (const piece of rest) {
      at = text.indexOf(piece, at);
      if (at < 0) return false;
      at += piece.length;
    }
    return at + last.length <= text.length;
  };
}
