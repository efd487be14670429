// Finds the rules in a stylesheet, recovering from faults as CSS Syntax Level 3 says. The usual parsers throw
// on broken CSS or lose the rules after it, and a lost rule would get no verdict.
import type { Rule } from '../contracts/results/stylesheet.ts';
import { type Position, positionFinder } from './positions.ts';
import { splitSelectorList } from './selector-list.ts';
import { endOf, isBlank, startOf, textOf, Tokens, TokenType, typeOf, valueOf } from './tokens.ts';

/** @limit css Nested rules: {MAX_RULE_DEPTH} levels, then `limit-exceeded`. */
export const MAX_RULE_DEPTH = 64;

/** The at-rules whose blocks hold style rules. Any other block is skipped whole. */
export const GROUPING_RULES = new Set([
  'media',
  'supports',
  'container',
  'layer',
  'scope',
  'starting-style',
  '-moz-document',
]);

/** Where a rule lies in the text. `blockStart` is its opening brace, and `end` is just past the closing one. */
interface SourceRange {
  start: number;
  blockStart: number;
  end: number;
}

export interface ScannedRule extends Rule, SourceRange {
  /** The rule or at-rule whose block holds this one. */
  container: Container | undefined;
}

export interface AtRule extends Omit<SourceRange, 'blockStart'> {
  /** In lower case, without the `@`. */
  name: string;
  prelude: string;
  /** Undefined for a statement such as `@import`. */
  blockStart: number | undefined;
  container: Container | undefined;
}

export type Container = ScannedRule | AtRule;

/** A declaration of a style rule. It ends after its semicolon, or else after its value. */
export interface Declaration extends Omit<SourceRange, 'blockStart'> {
  container: Container | undefined;
}

/** The lists are in the order of the text. */
export interface Scan {
  rules: ScannedRule[];
  atRules: AtRule[];
  declarations: Declaration[];
}

/** The stylesheet is past one of our limits. The message completes "The stylesheet ...". */
export class StylesheetLimitError extends Error {
  override name = 'StylesheetLimitError';
}

interface Scanner extends Scan {
  text: string;
  tokens: Tokens;
  positionOf: (offset: number) => Position;
}

interface BlockContext {
  container: Container | undefined;
  depth: number;
  atRules: string[];
  /** The index of the innermost style rule. */
  parent: number | undefined;
  holdsDeclarations: boolean;
}

/** `text` is decoded and has no byte-order mark. */
export function scanStylesheet(text: string): Scan {
  const scan: Scan = { rules: [], atRules: [], declarations: [] };
  const scanner: Scanner = { text, tokens: new Tokens(text), positionOf: positionFinder(text), ...scan };
  scanContents(scanner, { container: undefined, depth: 0, atRules: [], parent: undefined, holdsDeclarations: false });
  return scan;
}

function endsBlock(tokens: Tokens, context: BlockContext): boolean {
  return tokens.at(TokenType.EOF) || (context.depth > 0 && tokens.at(TokenType.CloseCurly));
}

function scanContents(scanner: Scanner, context: BlockContext): void {
  if (context.depth > MAX_RULE_DEPTH) throw new StylesheetLimitError(`nests rules more than ${MAX_RULE_DEPTH} deep`);
  const { tokens } = scanner;
  for (tokens.skipBlanks(); !endsBlock(tokens, context); tokens.skipBlanks()) {
    if (tokens.at(TokenType.AtKeyword)) scanAtRule(scanner, context);
    else if (context.depth === 0 && (tokens.at(TokenType.CDO) || tokens.at(TokenType.CDC))) tokens.take();
    else scanRuleOrDeclaration(scanner, context);
  }
}

/** Scans from an opening brace to just past the matching closing one. */
function scanBlock(scanner: Scanner, context: BlockContext): void {
  scanner.tokens.take();
  scanContents(scanner, context);
  scanner.tokens.take();
}

/** The name and the prelude on one line, such as `@media print`. */
export function spellAtRule({ name, prelude }: AtRule): string {
  return `@${name} ${prelude.replace(/\s+/g, ' ')}`.trim();
}

function scanAtRule(scanner: Scanner, context: BlockContext): void {
  const { tokens, text } = scanner;
  const keyword = tokens.take();
  const preludeStart = tokens.consumedTo;
  while (!endsBlock(tokens, context) && !tokens.at(TokenType.Semicolon) && !tokens.at(TokenType.OpenCurly)) {
    tokens.skipValue();
  }
  const name = valueOf(keyword).toLowerCase();
  const prelude = text.slice(preludeStart, tokens.consumedTo).trim();
  const blockStart = tokens.at(TokenType.OpenCurly) ? tokens.consumedTo : undefined;
  const atRule: AtRule = { name, prelude, start: startOf(keyword), blockStart, end: 0, container: context.container };
  scanner.atRules.push(atRule);
  if (blockStart !== undefined && GROUPING_RULES.has(name)) {
    scanBlock(scanner, {
      container: atRule,
      depth: context.depth + 1,
      atRules: [...context.atRules, spellAtRule(atRule)],
      parent: context.parent,
      holdsDeclarations: context.holdsDeclarations || name === 'scope',
    });
  } else if (!endsBlock(tokens, context)) tokens.skipValue();
  atRule.end = tokens.consumedTo;
}

/** Consumes `--name` and says whether a colon follows. Only a custom property's value may hold braces. */
function takeCustomPropertyName(tokens: Tokens): boolean {
  if (!tokens.at(TokenType.Ident) || !valueOf(tokens.current).startsWith('--')) return false;
  tokens.take();
  tokens.skipBlanks();
  return tokens.at(TokenType.Colon);
}

function scanRuleOrDeclaration(scanner: Scanner, context: BlockContext): void {
  const { tokens } = scanner;
  const start = startOf(tokens.current);
  const isCustomProperty = takeCustomPropertyName(tokens);
  let end = tokens.consumedTo;
  while (!endsBlock(tokens, context)) {
    if (context.holdsDeclarations && tokens.at(TokenType.Semicolon)) {
      end = endOf(tokens.take());
      break;
    }
    if (tokens.at(TokenType.OpenCurly)) {
      if (!isCustomProperty) return scanStyleRule(scanner, context, start);
      if (!context.holdsDeclarations) return tokens.skipValue();
    }
    const isValue = !isBlank(tokens.current);
    tokens.skipValue();
    if (isValue) end = tokens.consumedTo;
  }
  if (context.holdsDeclarations) scanner.declarations.push({ start, end, container: context.container });
}

function scanStyleRule(scanner: Scanner, context: BlockContext, start: number): void {
  const { tokens, text, rules } = scanner;
  const { container, atRules, parent } = context;
  const blockStart = tokens.consumedTo;
  const selectors = splitSelectorList(text.slice(start, blockStart)).map(({ selector }) => ({ selector }));
  const { line, column } = scanner.positionOf(start);
  const rule: ScannedRule = { line, column, start, blockStart, end: 0, bytes: 0, atRules, selectors, container };
  if (parent !== undefined) rule.parent = parent;
  const index = rules.push(rule) - 1;
  scanBlock(scanner, { container: rule, depth: context.depth + 1, atRules, parent: index, holdsDeclarations: true });
  rule.end = tokens.consumedTo;

  const bytes = Buffer.byteLength(text.slice(start, rule.end));
  rule.bytes += bytes;
  const outer = parent === undefined ? undefined : rules[parent];
  if (outer) outer.bytes -= bytes;
}

/** The URL that the prelude of an `@import` starts with. */
export function addressIn(prelude: string): string | undefined {
  const tokens = new Tokens(prelude);
  for (let token = tokens.take(); typeOf(token) !== TokenType.EOF; token = tokens.take()) {
    const type = typeOf(token);
    if (type === TokenType.String || type === TokenType.URL) return valueOf(token);
    if (!isBlank(token) && textOf(token).toLowerCase() !== 'url(') return undefined;
  }
  return undefined;
}

/** The addresses of a stylesheet's `@import`s. It looks into no block, and so meets no limit. */
export function importedAddresses(text: string): string[] {
  const addresses: string[] = [];
  if (!/@import/i.test(text)) return addresses;
  for (const tokens = new Tokens(text); !tokens.at(TokenType.EOF); tokens.skipValue()) {
    const isImport = tokens.at(TokenType.AtKeyword) && valueOf(tokens.current).toLowerCase() === 'import';
    const address = isImport ? addressIn(text.slice(endOf(tokens.current))) : undefined;
    if (address) addresses.push(address);
  }
  return addresses;
}
