// Lists where a stylesheet sets and reads custom properties.
import { type Position, positionFinder } from './positions.ts';
import { type AtRule, type Container, GROUPING_RULES, scanStylesheet, spellAtRule } from './scan.ts';
import { endOf, isBlank, startOf, Tokens, TokenType, typeOf, valueOf } from './tokens.ts';

export interface CustomPropertyUse extends Position {
  /** The declaration, or else the at-rule: a style query's prelude, or a whole `@property`. */
  text: string;
  start: number;
  sets?: string;
  reads: string[];
  /** Those of `reads` that are only another's fallback. */
  fallbacks: string[];
  /** The index of the style rule that it is in. */
  rule?: number;
  /** What it stands in, outermost first, if that is no style rule: `@keyframes spin`. */
  atRules: string[];
  /** Where the innermost of those starts. */
  atRuleStart?: number;
}

/** Their values name properties. Elsewhere a bare `--name` is an anchor, a timeline or the like. */
const NAMES_PROPERTIES = /^(--|(-\w+-)?transition(-property)?$|will-change$)/i;
const READING_FUNCTIONS = new Set(['var', 'inherit']);

/**
 *     --link: var(--a, var(--b))      sets --link, and reads --a and the fallback --b
 *     @container style(--a: 1)        reads --a
 *     anchor-name: --a                does neither
 */
function namesIn(css: string): Pick<CustomPropertyUse, 'sets' | 'reads' | 'fallbacks'> {
  const tokens = new Tokens(css);
  const first = tokens.take();
  tokens.skipBlanks();
  const property = typeOf(first) === TokenType.Ident && tokens.at(TokenType.Colon) ? valueOf(first) : '';
  const [direct, all] = [new Set<string>(), new Set<string>()];
  const open: string[] = [];
  let [varDepth, styleDepth, isFirstArgument] = [0, 0, false];
  while (!tokens.at(TokenType.EOF)) {
    const token = tokens.take();
    if (isBlank(token)) continue;
    const [type, name] = [typeOf(token), valueOf(token)];
    const isNamed = type === TokenType.Ident && name.startsWith('--');
    if (isNamed && (isFirstArgument || styleDepth > 0 || NAMES_PROPERTIES.test(property))) {
      all.add(name);
      if (varDepth <= 1) direct.add(name);
    }
    const opened = type === TokenType.Function || type === TokenType.OpenParen ? name.toLowerCase() : undefined;
    if (opened !== undefined) open.push(opened);
    const [bracket = '', step] = type === TokenType.CloseParen ? [open.pop(), -1] : [opened, 1];
    if (READING_FUNCTIONS.has(bracket)) varDepth += step;
    if (bracket === 'style') styleDepth += step;
    isFirstArgument = READING_FUNCTIONS.has(opened ?? '');
  }
  const reads = [...all];
  return {
    ...(property.startsWith('--') && { sets: property }),
    reads,
    fallbacks: reads.filter((name) => !direct.has(name)),
  };
}

/** The pieces between the braces and semicolons of a block that holds no style rules, with offsets into it. */
function piecesOf(block: string): { start: number; end: number }[] {
  const pieces: { start: number; end: number }[] = [];
  let piece: { start: number; end: number } | undefined;
  for (const tokens = new Tokens(block); !tokens.at(TokenType.EOF);) {
    const { current } = tokens;
    const isBreak = [TokenType.Semicolon, TokenType.OpenCurly, TokenType.CloseCurly].includes(typeOf(current));
    if (isBreak) piece = undefined;
    if (isBreak || isBlank(current)) {
      tokens.take();
      continue;
    }
    if (!piece) pieces.push((piece = { start: startOf(current), end: endOf(current) }));
    tokens.skipValue();
    piece.end = tokens.consumedTo;
  }
  return pieces;
}

const atRulesAround = (container: Container | undefined): string[] =>
  container ? [...atRulesAround(container.container), ...('prelude' in container ? [spellAtRule(container)] : [])] : [];

/** In the order of the text. Throws as `scanStylesheet` does. */
export function findCustomPropertyUses(css: string): CustomPropertyUse[] {
  // An escape may spell the dashes.
  const mayHaveAny = (text: string): boolean => /--|\\/.test(text);
  if (!mayHaveAny(css)) return [];
  const { rules, atRules, declarations } = scanStylesheet(css);
  const ruleIndexes = new Map<Container, number>(rules.map((rule, index) => [rule, index]));
  const ruleAround = (container: Container | undefined): number | undefined =>
    container && (ruleIndexes.get(container) ?? ruleAround(container.container));
  const positionOf = positionFinder(css);
  const uses: CustomPropertyUse[] = [];

  function note(start: number, end: number, container: Container | undefined, registered?: string): void {
    const written = css.slice(start, end);
    if (!mayHaveAny(written)) return;
    const names = { ...namesIn(written), ...(registered !== undefined && { sets: registered }) };
    if (names.sets === undefined && names.reads.length === 0) return;
    const text = written.replace(/\s+/g, ' ').replace(/ ?;$/, '').trim();
    const atRuleStart = container && 'prelude' in container ? container.start : undefined;
    const around = { rule: ruleAround(container), atRules: atRulesAround(container), atRuleStart };
    uses.push({ text, start, ...positionOf(start), ...names, ...around });
  }

  function noteAtRule(atRule: AtRule): void {
    const { name, prelude, start, blockStart, end, container } = atRule;
    if (name === 'property') return note(start, end, container, valueOf(new Tokens(prelude).current));
    note(start, blockStart ?? end, container);
    if (blockStart === undefined || GROUPING_RULES.has(name)) return;
    const block = css.slice(blockStart, end);
    if (!mayHaveAny(block)) return;
    for (const piece of piecesOf(block)) note(blockStart + piece.start, blockStart + piece.end, atRule);
  }

  for (const { start, end, container } of declarations) note(start, end, container);
  for (const atRule of atRules) noteAtRule(atRule);
  return uses.sort((a, b) => a.start - b.start);
}
