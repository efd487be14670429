// Finds a declaration in the source of its rule. Source maps are kept for rules only, and many builds have none.
import { append, memoized } from '../collections/maps.ts';
import type { Rule } from '../contracts/results/stylesheet.ts';
import { type Position, positionFinder } from '../css/positions.ts';
import { type Container, scanStylesheet } from '../css/scan.ts';
import { allNodes, parseBlock, parseSource, type SourceNode, syntaxOfFile } from '../css/source-tree.ts';
import { isComponent, styleBlocks } from '../css/style-blocks.ts';
import { escapeRegExp } from '../text/escape-regexp.ts';
import type { LocatedSheet } from './locate-stored.ts';
import { readProjectFile } from './project-files.ts';

type Original = NonNullable<Rule['original']>;

interface BuiltDeclaration extends Position {
  property: string;
  value: string;
  rule: Rule;
}

export interface DeclarationPlace {
  property: string;
  value: string;
  /** The declaration's own place in the source, or else that of its rule. Absent if no source is known. */
  original(): Original | undefined;
}

const INTERPOLATION = /[#@]\{[^}]*\}/;

const keyOf = ({ line, column }: Position): string => `${line}:${column}`;
const sourceKeyOf = (original: Original): string => `${original.source}:${keyOf(original)}`;
const squeezed = (value: string): string => value.replace(/!\s*important|\s+/gi, '').toLowerCase();

function builtDeclarations({ text, rules }: LocatedSheet): BuiltDeclaration[] {
  const rulesByStart = new Map(rules.map((rule) => [rule.start, rule]));
  const ruleAround = (container: Container | undefined): Rule | undefined =>
    container && (rulesByStart.get(container.start) ?? ruleAround(container.container));
  const positionOf = positionFinder(text);
  return scanStylesheet(text).declarations.flatMap(({ start, end, container }) => {
    const [, property, value = ''] = /^([^:\s]+)\s*:(.*?);?$/s.exec(text.slice(start, end)) ?? [];
    const rule = ruleAround(container);
    return property && rule ? [{ property, value, rule, ...positionOf(start) }] : [];
  });
}

/** The style rules of a source by their positions. One that does not parse has none. */
function rulesOfSource(file: string): Map<string, SourceNode> {
  const text = readProjectFile(file) ?? '';
  try {
    const nodes =
      isComponent(file) || /\.html?$/i.test(file)
        ? styleBlocks(text, file).flatMap((block) => parseBlock(text, block))
        : parseSource(text, syntaxOfFile(file));
    return new Map(allNodes(nodes).flatMap((node) => (node.kind === 'rule' ? [[keyOf(node), node]] : [])));
  } catch {
    return new Map();
  }
}

/** Also those below `@media`, `@if` and their like, but not those of a nested rule. */
function declarationsOf({ children }: SourceNode): SourceNode[] {
  return children.flatMap((node) =>
    node.kind === 'declaration' ? [node] : node.kind === 'rule' ? [] : declarationsOf(node),
  );
}

/** `--#{$prefix}gap` may be built into `--bs-gap`. */
function maySpell({ name }: SourceNode, property: string): boolean {
  return new RegExp(`^${name.split(INTERPOLATION).map(escapeRegExp).join('.*')}$`, 'i').test(property);
}

/**
 * `siblings` are all declarations of this property that were built from the rule. They pair off with the written ones
 * if there are as many of each. Else a mixin or a loop had a hand in it, and only the same value tells:
 *
 *     .a { @include theme; color: red }      .a { color: blue; color: red }      red is found, and blue is not
 */
function writtenAs(built: BuiltDeclaration, siblings: BuiltDeclaration[], rule: SourceNode): SourceNode | undefined {
  const named = declarationsOf(rule).filter((node) => maySpell(node, built.property));
  const [same, ...others] = named.filter(({ text }) => squeezed(text) === squeezed(built.value));
  if (same && others.length === 0) return same;
  return named.length === siblings.length ? named[siblings.indexOf(built)] : undefined;
}

/** Gives what looks up a declaration by its position in a stylesheet. Each stylesheet and source is read once. */
export function declarationFinder(): (sheet: LocatedSheet, position: Position) => DeclarationPlace | undefined {
  const rulesOf = memoized(rulesOfSource);

  function indexOf(sheet: LocatedSheet): Map<string, DeclarationPlace> {
    const all = builtDeclarations(sheet);
    const bySourceRule = new Map<string, BuiltDeclaration[]>();
    for (const built of all) if (built.rule.original) append(bySourceRule, sourceKeyOf(built.rule.original), built);

    function originalOf(built: BuiltDeclaration): Original | undefined {
      const [{ line, column, property, rule }, { file }] = [built, sheet];
      if (!rule.original) return file === undefined ? undefined : { source: file, file, line, column };
      const written =
        rule.original.file === undefined ? undefined : rulesOf(rule.original.file).get(keyOf(rule.original));
      const siblings = bySourceRule.get(sourceKeyOf(rule.original))?.filter((each) => each.property === property);
      const node = written && writtenAs(built, siblings ?? [], written);
      return node ? { ...rule.original, line: node.line, column: node.column } : rule.original;
    }
    return new Map(all.map((built) => [keyOf(built), { ...built, original: () => originalOf(built) }]));
  }

  const indexOnce = memoized(indexOf);
  return (sheet, position) => indexOnce(sheet).get(keyOf(position));
}
