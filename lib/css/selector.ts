// Takes a selector apart, so that parts can be left out before the browser is asked. It never matches anything.
import { startOf, textOf, Tokens, TokenType, typeOf, valueOf } from './tokens.ts';

/** @limit css Selector's parentheses: {MAX_SELECTOR_DEPTH} levels, then it is `unknown`. */
export const MAX_SELECTOR_DEPTH = 32;

export interface Part {
  kind: 'tag' | 'class' | 'id' | 'attribute' | 'pseudo-class' | 'pseudo-element' | 'nesting';
  /** Without escapes. Classes and ids keep their case, and the rest is in lower case. */
  name: string;
  /** The source text, except that a namespace prefix becomes `*`. */
  text: string;
  /** The arguments of `:is()`, `:not()` and similar, or the selectors that `&` and `:scope` stand for. */
  selectors?: Selector[];
  /** The `2n + 1` of `:nth-child(2n + 1 of .a)`, the names in `::part()`, or an attribute's value. */
  argument?: string;
  /** An attribute's `=`, `^=` and so on. */
  operator?: string;
  /** It had a namespace, which `text` has lost. */
  isWidened?: true;
}

export interface Compound {
  /** What joins it to the compound before. Empty for the first, unless the selector is relative. */
  combinator: '' | ' ' | '>' | '+' | '~';
  parts: Part[];
}

export type Selector = Compound[];

const LEGACY_PSEUDO_ELEMENTS = new Set(['before', 'after', 'first-line', 'first-letter']);
const TAKES_SELECTORS = new Set(['is', 'where', 'not', 'has', 'host', 'slotted']);

interface Parser {
  text: string;
  tokens: Tokens;
  depth: number;
}

/** One member of a selector list, or undefined if it is malformed. The browser has the last word on validity. */
export function parseSelector(text: string): Selector | undefined {
  const tokens = new Tokens(text);
  const selector = readSelector({ text, tokens, depth: 0 });
  return tokens.at(TokenType.EOF) ? selector : undefined;
}

/** Yields every part, nested ones too, with whether it is negated by `:not()`. */
export function* partsOf(selector: Selector, negated = false): Generator<[Part, boolean]> {
  for (const { parts } of selector) {
    for (const part of parts) {
      yield [part, negated];
      const negates = part.kind === 'pseudo-class' && part.name === 'not';
      for (const inner of part.selectors ?? []) yield* partsOf(inner, negated !== negates);
    }
  }
}

/** The parts that make a selector match less if they match more: under `:not()`, or counted by `:nth-child(… of …)`. */
export function* excludingParts(selector: Selector): Generator<Part> {
  for (const [part, negated] of partsOf(selector)) {
    if (negated) yield part;
    for (const counted of part.name.startsWith('nth-') ? (part.selectors ?? []) : [])
      for (const [inner] of partsOf(counted)) yield inner;
  }
}

/** Whether a query that is not run on each scope root would exclude too much, as for `.card:not(:scope)`. */
export const excludesScopeRoot = (selector: Selector): boolean =>
  [...excludingParts(selector)].some(({ kind, name }) => kind === 'pseudo-class' && name === 'scope');

function atListBoundary(tokens: Tokens): boolean {
  return tokens.at(TokenType.EOF) || tokens.at(TokenType.Comma) || tokens.at(TokenType.CloseParen);
}

function readSelector(parser: Parser): Selector | undefined {
  const { tokens } = parser;
  const selector: Selector = [];
  for (tokens.skipBlanks(); !atListBoundary(tokens); tokens.skipBlanks()) {
    const combinator = (['>', '+', '~'] as const).find((character) => tokens.atDelimiter(character));
    if (combinator) {
      tokens.take();
      tokens.skipBlanks();
    }
    const parts = readCompound(parser);
    if (!parts) return undefined;
    selector.push({ combinator: combinator ?? (selector.length > 0 ? ' ' : ''), parts });
  }
  return selector.length > 0 ? selector : undefined;
}

function readCompound(parser: Parser): Part[] | undefined {
  const { tokens } = parser;
  const parts: Part[] = [];
  do {
    const part = readPart(parser);
    if (!part || (part.kind === 'tag' && parts.some(({ kind }) => kind !== 'nesting'))) return undefined;
    if (part.kind === 'tag') parts.unshift(part);
    else parts.push(part);
    while (tokens.at(TokenType.Comment)) tokens.take();
  } while (!atListBoundary(tokens) && !tokens.at(TokenType.Whitespace) && !/^[>+~]$/.test(textOf(tokens.current)));
  return parts;
}

function readPart(parser: Parser): Part | undefined {
  const { tokens } = parser;
  const token = tokens.current;
  if (tokens.at(TokenType.Colon)) return readPseudo(parser);
  if (tokens.at(TokenType.OpenSquare)) return readAttribute(parser);
  if (token[0] === TokenType.Hash && token[4].type === 'id') {
    return { kind: 'id', name: valueOf(token), text: textOf(tokens.take()) };
  }
  if (tokens.atDelimiter('&')) return { kind: 'nesting', name: '&', text: textOf(tokens.take()) };
  if (tokens.atDelimiter('.')) {
    tokens.take();
    if (!tokens.at(TokenType.Ident)) return undefined;
    return { kind: 'class', name: valueOf(tokens.current), text: `.${textOf(tokens.take())}` };
  }
  const qualified = readQualifiedName(parser);
  return qualified && { kind: 'tag', ...qualified };
}

/** Reads `a`, `*` or `svg|a`. `querySelectorAll` accepts no namespace prefix, so it is widened to `*|`. */
function readQualifiedName({ tokens, text }: Parser): Pick<Part, 'name' | 'text' | 'isWidened'> | undefined {
  const takeName = (): { name: string; text: string } | undefined =>
    tokens.at(TokenType.Ident) || tokens.atDelimiter('*')
      ? { name: valueOf(tokens.current).toLowerCase(), text: textOf(tokens.take()) }
      : undefined;
  const first = takeName();
  if (!tokens.atDelimiter('|') || text[startOf(tokens.current) + 1] === '=') return first;
  tokens.take();
  const local = takeName();
  return local && { name: local.name, text: `*|${local.text}`, ...(first?.text !== '*' && { isWidened: true }) };
}

function readAttribute(parser: Parser): Part | undefined {
  const start = startOf(parser.tokens.current);
  parser.tokens.skipValue();
  const text = parser.text.slice(start + 1, parser.tokens.consumedTo);
  const tokens = new Tokens(text);
  tokens.skipBlanks();
  const qualified = readQualifiedName({ text, tokens, depth: 0 });
  if (!qualified) return undefined;
  const rest = text.slice(tokens.consumedTo);
  let operator = '';
  for (tokens.skipBlanks(); tokens.at(TokenType.Delim); tokens.skipBlanks()) operator += textOf(tokens.take());
  const argument = valueOf(tokens.current);
  return { kind: 'attribute', ...qualified, text: `[${qualified.text}${rest}`, operator, argument };
}

function readPseudo(parser: Parser): Part | undefined {
  const { tokens, text } = parser;
  const start = startOf(tokens.take());
  const isDouble = tokens.at(TokenType.Colon);
  if (isDouble) tokens.take();
  if (!tokens.at(TokenType.Ident) && !tokens.at(TokenType.Function)) return undefined;
  const opening = tokens.take();
  const name = valueOf(opening).toLowerCase();
  const kind = isDouble || LEGACY_PSEUDO_ELEMENTS.has(name) ? 'pseudo-element' : 'pseudo-class';
  const inside = typeOf(opening) === TokenType.Function ? readArguments(parser, name) : {};
  return inside && { kind, name, text: text.slice(start, tokens.consumedTo), ...inside };
}

function readArguments(parser: Parser, name: string): Pick<Part, 'selectors' | 'argument'> | undefined {
  const { tokens, text, depth } = parser;
  if (depth >= MAX_SELECTOR_DEPTH) return undefined;
  const start = tokens.consumedTo;
  const atOf = (): boolean => name.startsWith('nth-') && valueOf(tokens.current).toLowerCase() === 'of';
  if (!TAKES_SELECTORS.has(name)) {
    while (!tokens.at(TokenType.CloseParen) && !tokens.at(TokenType.EOF) && !atOf()) tokens.skipValue();
    const argument = text.slice(start, tokens.consumedTo).trim();
    if (typeOf(tokens.take()) !== TokenType.Ident) return { argument };
    const selectors = readList({ text, tokens, depth: depth + 1 });
    return selectors && { argument, selectors };
  }
  const selectors = readList({ text, tokens, depth: depth + 1 });
  return selectors && { selectors };
}

/** Reads a selector list and its closing parenthesis. */
function readList(parser: Parser): Selector[] | undefined {
  const selectors: Selector[] = [];
  do {
    const selector = readSelector(parser);
    if (!selector) return undefined;
    selectors.push(selector);
  } while (typeOf(parser.tokens.take()) === TokenType.Comma);
  return selectors;
}
