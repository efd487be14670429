// The rules of a stylesheet as a person wrote it, in CSS, SCSS or Less, in a form that a build leaves unchanged.
import { asWritten } from './hashed-names.ts';
import { selectorIdentity, withoutSpacing } from './selector-identity.ts';
import { nestedPatterns } from './selector-pattern.ts';
import { parseSource, type SourceNode, type Syntax } from './source-tree.ts';

/** Nested lists multiply. A rule with more selectors than this is left out. */
const MAX_SELECTORS = 500;

export interface WrittenRule {
  offset: number;
  line: number;
  column: number;
  /** The identities of its selectors, with nesting resolved and without what a framework adds. */
  selectors: string;
  /** The enclosing at-rules, without spaces. */
  conditions: string;
  /** The first word of each property, such as `margin`, since a minifier merges longhands. */
  properties: Set<string>;
  /** Whether it calls a mixin, which may add any property. */
  hasMixin: boolean;
}

type Patterns = { pattern: string }[];

const isMixinCall = ({ kind, name }: SourceNode): boolean => kind === 'include' || name === 'apply';

/** What a mixin, a function, keyframes or a variable holds is no rule where it stands. */
const holdsRules = ({ kind, name, children }: SourceNode): boolean =>
  children.length > 0 && !['mixin', 'function', 'variable', 'declaration'].includes(kind) && !/keyframes$/i.test(name);

function writtenRule(
  { start, line, column, children }: SourceNode,
  patterns: Patterns,
  conditions: string,
): WrittenRule {
  const declarations = children.filter((child) => child.kind === 'declaration' && !isMixinCall(child));
  const firstWordOf = ({ name }: SourceNode): string => name.toLowerCase().replace(/^-\w+-|(?<=\w)[-:].*/g, '');
  return {
    offset: start,
    line,
    column,
    selectors: patterns
      .map(({ pattern }) => selectorIdentity(asWritten(pattern)))
      .sort()
      .join(),
    conditions,
    properties: new Set(declarations.map(firstWordOf)),
    hasMixin: children.some(isMixinCall),
  };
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
    else if (holdsRules(node)) {
      const inner = conditions + withoutSpacing(`@${node.name}${node.text}`).replace(/[ "']/g, '');
      // `.a { @media print { top: 0 } }` is built into a rule of its own.
      if (parents.length > 0) yield writtenRule(node, parents, inner);
      yield* rulesIn(node.children, parents, inner);
    }
  }
}

/** No rules if the text cannot be parsed. */
export function writtenRules(text: string, syntax: Syntax): WrittenRule[] {
  try {
    return [...rulesIn(parseSource(text, syntax), [], '')];
  } catch {
    return [];
  }
}
