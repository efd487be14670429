// Asks the browser what it makes of a stylesheet. Our scanner only cuts the text into pieces, and keeps their places.
//
// The browser's own rule objects would not do: they have no lines, and they lose the values of `all`, of `font: menu`
// and of a shorthand with `var()`. So each block gets a mark, which comes back only if the browser keeps the block:
//
//     .a:-moz-x { top: 0 } @media print { .b { top: 0 } }
//     .a:-moz-x {--check-css-0:0; top: 0 } @media print {a{--check-css-1:0} .b {--check-css-2:0; top: 0 } }
import {
  type AtRule,
  type Container,
  type Declaration as ScannedDeclaration,
  GROUPING_RULES,
  type Scan,
} from '../scan.ts';

const MARK_PREFIX = '--check-css-';

export interface Questions {
  markedText: string;
  markPrefix: string;
  /** Each distinct one, as written. */
  declarations: string[];
  /** The at-rules that hold no style rules, each whole. */
  definitions: string[];
}

/** The value is empty where the browser does not tell it. */
export type Longhand = [property: string, value: string, isImportant: boolean];

export interface Answers {
  keptMarks: number[];
  /** For each declaration what it sets: nothing, if the browser rejects it. */
  longhands: Longhand[][];
  /** For each definition the browser's spelling: empty, if it rejects it. */
  definitions: string[];
}

export type AskBrowser = (questions: Questions) => Promise<Answers>;

export interface BrowserReading {
  keeps(block: Container): boolean;
  longhandsOf(declaration: ScannedDeclaration): Longhand[];
  spellingOf(definition: AtRule): string;
}

export const isGroupingRule = ({ name, blockStart }: AtRule): boolean =>
  blockStart !== undefined && GROUPING_RULES.has(name);

function withMarks(text: string, blocks: Container[]): string {
  let from = 0;
  const pieces = blocks.map((block, index) => {
    const mark = `${MARK_PREFIX}${index}:0`;
    const piece = text.slice(from, (from = (block.blockStart ?? from) + 1));
    return piece + ('selectors' in block ? `${mark};` : `a{${mark}}`);
  });
  return pieces.join('') + text.slice(from);
}

export async function readInBrowser(text: string, scan: Scan, ask: AskBrowser): Promise<BrowserReading> {
  const blocks = [...scan.rules, ...scan.atRules.filter(isGroupingRule)].sort((a, b) => a.start - b.start);
  const definitions = scan.atRules.filter((rule) => !isGroupingRule(rule));
  // The end of a text would close a string that the end of a line leaves broken.
  const written = ({ start, end }: ScannedDeclaration): string =>
    text.slice(start, end) + (end < text.length ? '\n' : '');
  const declarations = [...new Set(scan.declarations.map(written))];
  const answers = await ask({
    markedText: withMarks(text, blocks),
    markPrefix: MARK_PREFIX,
    declarations,
    definitions: definitions.map(({ start, end }) => text.slice(start, end)),
  });
  const kept = new Set(answers.keptMarks.map((index) => blocks[index]));
  const longhands = new Map(declarations.map((each, index) => [each, answers.longhands[index]]));
  const spellings = new Map(definitions.map((each, index) => [each, answers.definitions[index]]));
  return {
    keeps: (block) => kept.has(block),
    longhandsOf: (declaration) => longhands.get(written(declaration)) ?? [],
    spellingOf: (definition) => spellings.get(definition) ?? '',
  };
}
