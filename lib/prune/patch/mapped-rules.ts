// Ties the built rules that a source map places in a file to the file's blocks, and sees whether the map still fits.
import { append } from '../../collections/maps.ts';
import { type BuiltRule, type BuiltSelector, spellingsOf } from './built-selectors.ts';
import type { Effects } from './expand.ts';
import type { Library } from './library.ts';
import { matchesPattern, namesIn } from '../../css/selector-pattern.ts';
import { allNodes, ancestorsOf, type SourceNode } from '../../css/source-tree.ts';

interface Mapping {
  blocksByRule: Map<BuiltRule, SourceNode[]>;
  /** The rules that the map places where nothing could have emitted them. */
  misplaced: BuiltRule[];
}

function spells(pattern: string, { spellings }: BuiltSelector): boolean {
  return spellingsOf(pattern).some((own) => spellings.some((spelling) => matchesPattern(own, spelling)));
}

const isSpelled = (pattern: string, { selectors }: BuiltRule): boolean =>
  selectors.some((each) => spells(pattern, each));

/** A minifier joins rules that declare the same. Such a rule is no one block's, so its selectors are looked up singly. */
function isJoined({ judged, selectors }: BuiltRule, blocks: SourceNode[], effects: Map<SourceNode, Effects>): boolean {
  if (!judged.original?.foundBy || selectors.length === 1) return false;
  const emissions = blocks.flatMap((block) => effects.get(block)?.emissions ?? []);
  const spelled = selectors.filter((selector) => emissions.some(({ pattern }) => spells(pattern, selector)));
  return spelled.length > 0 && spelled.length < selectors.length;
}

function isResembled(pattern: string, { selectors }: BuiltRule): boolean {
  const names = new Set(selectors.flatMap(({ spellings }) => spellings.flatMap(namesIn)));
  return namesIn(pattern).every((name) => names.has(name));
}

/** What a placeholder or a mixin emits has other selectors than its own, and not all of a side effect is known. */
function mayEmitAnything(node: SourceNode, effects: Map<SourceNode, Effects>, { calledNames }: Library): boolean {
  const isReused = ({ kind, text }: SourceNode): boolean =>
    ['mixin', 'loop', 'include'].includes(kind) ||
    (kind === 'rule' && (text.includes('%') || namesIn(text).some((name) => calledNames.has(name))));
  return [node, ...ancestorsOf(node)].some(isReused) || effects.get(node)?.sideEffect !== undefined;
}

/** An `@media` in a rule is built into a rule of its own, which Less maps to the `@media`. */
function startsRule(node: SourceNode): boolean {
  return node.kind === 'rule' || (node.kind === 'condition' && ancestorsOf(node).some(({ kind }) => kind === 'rule'));
}

function nodesByLine(nodes: SourceNode[]): Map<number, SourceNode[]> {
  const byLine = new Map<number, SourceNode[]>();
  for (const node of allNodes(nodes)) {
    const lastLine = node.line + (node.text.match(/\n/g)?.length ?? 0);
    for (let line = node.line; line <= lastLine; line++) append(byLine, line, node);
  }
  return byLine;
}

/**
 * A mapping's line is surer than its column, and even than its file. In compressed output Sass writes no mapping
 * if the last one had the same line number, so in `.a {} .b {}` both rules map to `.a`, and a rule may map to a value
 * in another file. Less maps a nested rule to its outermost parent. With `isUnchanged`, the file is known to be the
 * one that was built, so a rule with other names, as CSS modules give it, is still believed.
 */
export function mapRules(
  rules: BuiltRule[],
  { nodes, effects, isUnchanged }: { nodes: SourceNode[]; effects: Map<SourceNode, Effects>; isUnchanged: boolean },
  library: Library,
): Mapping {
  const byLine = nodesByLine(nodes);
  const mapping: Mapping = { blocksByRule: new Map(), misplaced: [] };
  for (const [index, rule] of rules.entries()) {
    const { line = 0, column = 0 } = rule.judged.original ?? {};
    const previous = rules[index - 1]?.judged;
    const isInherited =
      previous?.line === rule.judged.line && previous.original?.line === line && previous.original.column === column;
    const onLine = byLine.get(line) ?? [];
    const blocks = onLine.filter((node) => startsRule(node) && effects.has(node));
    const exact = blocks.filter((block) => block.line === line && block.column === column);
    const fitting = (among: SourceNode[], fits: typeof isSpelled): SourceNode[] | undefined => {
      const found = among.filter((block) => effects.get(block)?.emissions.some(({ pattern }) => fits(pattern, rule)));
      return found.length > 0 ? found : undefined;
    };
    const isInValue = (node: SourceNode): boolean =>
      (node.kind === 'declaration' || node.kind === 'variable') && (node.line < line || node.column <= column);

    const fitted = fitting(exact, isSpelled) ?? fitting(blocks, isSpelled) ?? fitting(blocks, isResembled);
    if (fitted && isJoined(rule, fitted, effects)) continue;
    if (fitted) mapping.blocksByRule.set(rule, fitted);
    else if (isInherited) continue;
    else if (isUnchanged && exact.length > 0) mapping.blocksByRule.set(rule, exact);
    else if (!isUnchanged && !onLine.some((node) => isInValue(node) || mayEmitAnything(node, effects, library))) {
      mapping.misplaced.push(rule);
    }
  }
  return mapping;
}
