// Lists the keyframes, fonts and custom properties that a stylesheet defines, and what names them.
import type { DefinitionKind, Reference } from '../contracts/results/definition.ts';
import type { Definition } from '../contracts/results/stylesheet.ts';
import { positionFinder } from './positions.ts';
import { definitionKey, keysNamedIn, mayNameDefinitions } from './references.ts';
import { type AtRule, type Container, type Declaration, GROUPING_RULES, type Scan } from './scan.ts';
import { isBlank, Tokens, TokenType, typeOf, valueOf } from './tokens.ts';

export interface DefinedName {
  kind: DefinitionKind;
  name: string;
}

/** A name that is one string, or words: `"Text Face"` or `Text Face`. Undefined if anything else comes before a `;`. */
function takeName(tokens: Tokens): string | undefined {
  const words: string[] = [];
  while (![TokenType.EOF, TokenType.Semicolon, TokenType.CloseCurly].some((type) => tokens.at(type))) {
    const token = tokens.take();
    if (typeOf(token) === TokenType.Ident || typeOf(token) === TokenType.String) words.push(valueOf(token));
    else if (!isBlank(token)) return undefined;
  }
  return words.length > 0 ? words.join(' ') : undefined;
}

/** Undefined if the block gives no family or several, since it is then not clear which one a browser takes. */
function familyIn(block: string): string | undefined {
  const families = new Set<string | undefined>();
  for (const tokens = new Tokens(block); !tokens.at(TokenType.EOF);) {
    const token = tokens.take();
    if (typeOf(token) !== TokenType.Ident || valueOf(token).toLowerCase() !== 'font-family') continue;
    tokens.skipBlanks();
    if (typeOf(tokens.take()) === TokenType.Colon) families.add(takeName(tokens));
  }
  return families.size === 1 ? [...families][0] : undefined;
}

/** `keyword` is in lower case, without the `@`. */
export function definedByAtRule(keyword: string, prelude: string, block: string): DefinedName | undefined {
  const named = (kind: DefinitionKind, name: string | undefined): DefinedName | undefined =>
    name === undefined ? undefined : { kind, name };
  if (/^(-\w+-)?keyframes$/.test(keyword)) return named('keyframes', takeName(new Tokens(prelude)));
  if (keyword === 'property') return named('custom-property', takeName(new Tokens(prelude)));
  return keyword === 'font-face' ? named('font-face', familyIn(block)) : undefined;
}

function definedByDeclaration(text: string): DefinedName | undefined {
  const tokens = new Tokens(text);
  const first = tokens.take();
  tokens.skipBlanks();
  const isCustom = typeOf(first) === TokenType.Ident && valueOf(first).startsWith('--') && tokens.at(TokenType.Colon);
  return isCustom ? { kind: 'custom-property', name: valueOf(first) } : undefined;
}

/** Both lists are in the order of the text. */
export function findDefinitions(text: string, scan: Scan): { definitions: Definition[]; references: Reference[] } {
  const [definitions, references]: [Definition[], Reference[]] = [[], []];
  const ruleIndexes = new Map<Container, number>(scan.rules.map((rule, index) => [rule, index]));
  let positionOf: ReturnType<typeof positionFinder> | undefined;

  /** Declarations that stand directly in an `@scope` apply to its root, which has no verdict. */
  function ruleAround(container: Container | undefined): number | undefined {
    if (!container || ('name' in container && container.name === 'scope')) return undefined;
    return ruleIndexes.get(container) ?? ruleAround(container.container);
  }

  function note({ start, end }: AtRule | Declaration, defined: DefinedName | undefined, rule?: number): void {
    const written = text.slice(start, end);
    const key = defined && definitionKey(defined.kind, defined.name);
    if (defined && key !== undefined) {
      positionOf ??= positionFinder(text);
      definitions.push({ ...defined, key, ...positionOf(start), start, end, bytes: Buffer.byteLength(written) });
    }
    const keys = keysNamedIn(written);
    if (keys.length > 0) references.push({ keys, rule, definition: key });
  }

  const isAtRule = (node: AtRule | Declaration): node is AtRule => 'prelude' in node;
  for (const node of [...scan.atRules, ...scan.declarations].sort((a, b) => a.start - b.start)) {
    if (!isAtRule(node)) {
      const written = text.slice(node.start, node.end);
      if (mayNameDefinitions(written)) note(node, definedByDeclaration(written), ruleAround(node.container));
    } else if (node.blockStart === undefined) note(node, undefined);
    else if (GROUPING_RULES.has(node.name)) note({ ...node, end: node.blockStart }, undefined);
    else note(node, definedByAtRule(node.name, node.prelude, text.slice(node.blockStart, node.end)));
  }
  return { definitions, references };
}
