// The rules and definitions of a stylesheet, in CSS, SCSS or Less, with nesting resolved.
import { withoutSpacing } from './selector-identity.ts';
import { nestedPatterns } from './selector-pattern.ts';
import { parseSource, type SourceNode, type Syntax } from './source-tree.ts';

/** Nested lists multiply. A rule with more selectors than this is left out. */
const MAX_SELECTORS = 500;

export interface WrittenPlace {
  offset: number;
  line: number;
  column: number;
}

export interface WrittenDeclaration extends WrittenPlace {
  property: string;
  value: string;
}

export interface WrittenRule extends WrittenPlace {
  /** For a definition, its keyword and name: `@keyframes spin`. */
  selectors: string[];
  /** The enclosing at-rules, without spaces. */
  conditions: string;
  declarations: WrittenDeclaration[];
  /** Whether it calls a mixin, which may add any property. */
  hasMixin: boolean;
}

type Patterns = { pattern: string }[];

const DEFINITION = /^(keyframes|font-face|property)$/i;

const isMixinCall = ({ kind, name }: SourceNode): boolean => kind === 'include' || name === 'apply';
const placeOf = ({ start, line, column }: SourceNode): WrittenPlace => ({ offset: start, line, column });

/** What a mixin, a function, keyframes or a variable holds is no rule where it stands. */
const holdsRules = ({ kind, name, children }: SourceNode): boolean =>
  children.length > 0 && !['mixin', 'function', 'variable', 'declaration'].includes(kind) && !/keyframes$/i.test(name);

function writtenRule(node: SourceNode, patterns: Patterns, conditions: string): WrittenRule {
  return {
    ...placeOf(node),
    selectors: patterns.map(({ pattern }) => pattern),
    conditions,
    declarations: node.children
      .filter((child) => child.kind === 'declaration' && !isMixinCall(child) && child.name !== 'composes')
      .map((child) => ({ ...placeOf(child), property: child.name, value: child.text })),
    hasMixin: node.children.some(isMixinCall),
  };
}

function definitionOf(node: SourceNode, conditions: string): WrittenRule {
  const name = node.text || (node.children.find((child) => child.name === 'font-family')?.text ?? '');
  return writtenRule(node, [{ pattern: `@${node.name.toLowerCase()} ${name.replace(/["']/g, '')}` }], conditions);
}

/** Minifiers write `(min-width: 9px)` as `(width>=9px)`. */
function conditionOf({ name, text }: SourceNode): string {
  return withoutSpacing(`@${name}${text}`)
    .replace(/[ "']/g, '')
    .replace(/\(min-([\w-]+):/g, '($1>=')
    .replace(/\(max-([\w-]+):/g, '($1<=');
}

function patternsOf({ members, name }: SourceNode, parents: Patterns): Patterns | undefined {
  const patterns: Patterns = [];
  for (const { selector } of members) {
    for (const nested of nestedPatterns(selector, parents, name === 'at-root')) {
      if (patterns.push(nested) > MAX_SELECTORS) return undefined;
    }
  }
  return patterns;
}

function* rulesIn(nodes: SourceNode[], parents: Patterns, conditions: string): Generator<WrittenRule> {
  for (const node of nodes) {
    if (node.kind === 'rule') {
      const patterns = patternsOf(node, parents);
      if (!patterns) continue;
      yield writtenRule(node, patterns, conditions);
      yield* rulesIn(node.children, patterns, conditions);
    } else if (node.kind === 'at-root') yield* rulesIn(node.children, [], conditions);
    else if (node.kind === 'other' && DEFINITION.test(node.name)) yield definitionOf(node, conditions);
    else if (holdsRules(node)) {
      const inner = conditions + conditionOf(node);
      // `.a { @media print { top: 0 } }` is built into a rule of its own.
      if (parents.length > 0) yield writtenRule(node, parents, inner);
      yield* rulesIn(node.children, parents, inner);
    }
  }
}

export const writtenRulesIn = (nodes: SourceNode[]): WrittenRule[] => [...rulesIn(nodes, [], '')];

/** In the order of the text. No rules if it cannot be parsed. */
export function writtenRules(text: string, syntax: Syntax): WrittenRule[] {
  try {
    return writtenRulesIn(parseSource(text, syntax));
  } catch {
    return [];
  }
}
