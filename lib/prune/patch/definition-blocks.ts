// Finds where a source writes the keyframes, fonts and custom properties that are to go. A verdict holds for a name
// everywhere, so the name is enough, even in a mixin. One that is built from a variable is never found.
import type { JudgedDefinition } from '../../contracts/results/report.ts';
import { definedByAtRule, type DefinedName } from '../../css/definitions.ts';
import { definitionLabel } from '../../report/model/dead-definitions.ts';
import { type Effects, expandSource } from './expand.ts';
import type { Library } from './library.ts';
import type { SourceFile } from './project.ts';
import type { Reference } from './references.ts';
import { isModule } from './scopes.ts';
import { HOLE } from '../../css/selector-pattern.ts';
import { allNodes, ancestorsOf, type SourceNode } from '../../css/source-tree.ts';

export interface Definitions {
  dropped: JudgedDefinition[];
  kept: JudgedDefinition[];
}

/** By `definitionLabel`. */
export type DefinitionBlocks = Map<SourceNode, string>;

function definedBy({ kind, name, text, children }: SourceNode): DefinedName | undefined {
  if (kind === 'declaration') return name.startsWith('--') ? { kind: 'custom-property', name } : undefined;
  const block = children.map((child) => (child.kind === 'declaration' ? `${child.name}:${child.text};` : '')).join('');
  return kind === 'other' ? definedByAtRule(name.toLowerCase(), text, block) : undefined;
}

function hasSideEffect(node: SourceNode, library: Library): boolean {
  if (node.children.some(({ kind }) => kind === 'variable')) return true;
  if (allNodes(node.children).some(({ kind }) => kind === 'content' || kind === 'extend')) return true;
  const effects = expandSource(node.kind === 'declaration' ? [node] : node.children, library);
  return [...effects.values()].some(({ sideEffect }) => sideEffect !== undefined);
}

export function definitionBlocks(file: SourceFile, { dropped, kept }: Definitions, library: Library): DefinitionBlocks {
  const blocks: DefinitionBlocks = new Map();
  const labels = new Set(dropped.filter(({ original }) => original).map(definitionLabel));
  if (labels.size === 0) return blocks;
  // CSS modules rename keyframes, so the `fade` that is written here may be a live `_fade_x1`.
  const keptPlaces = new Set(
    kept.flatMap(({ kind, original }) =>
      kind === 'keyframes' && original?.file === file.name ? [`${original.line}:${original.column}`] : [],
    ),
  );
  const isRenaming = file.blocks.length > 0 || isModule(file);
  const ownLabels = new Set(dropped.filter(({ original }) => original?.file === file.name).map(definitionLabel));
  for (const node of allNodes(file.nodes)) {
    const defined = definedBy(node);
    if (!defined || !labels.has(definitionLabel(defined))) continue;
    if (defined.kind === 'keyframes' && keptPlaces.has(`${node.line}:${node.column}`)) continue;
    if (defined.kind === 'keyframes' && isRenaming && !ownLabels.has(definitionLabel(defined))) continue;
    // What keyframes set is part of their animation, and no definition.
    if (ancestorsOf(node).some(({ kind }) => kind === 'other') || hasSideEffect(node, library)) continue;
    blocks.set(node, definitionLabel(defined));
  }
  return blocks;
}

/** The outermost of these blocks, where a rule or an `@media` that they would leave empty goes in their place. */
export function withEmptiedParents(
  blocks: SourceNode[],
  definitions: DefinitionBlocks,
  effects: Map<SourceNode, Effects>,
  references: Reference[],
): SourceNode[] {
  const deleted = new Set([...blocks, ...definitions.keys()]);
  function canGo(node: SourceNode): boolean {
    if (node.kind !== 'rule') return node.kind === 'condition';
    const own = effects.get(node);
    if (!own || own.sideEffect !== undefined || node.text.includes(':extend(')) return false;
    return !references.some(({ target }) => own.names.has(target) || target.includes(HOLE));
  }
  for (const node of definitions.keys()) {
    for (const parent of ancestorsOf(node)) {
      if (!parent.children.every((child) => deleted.has(child)) || !canGo(parent)) break;
      deleted.add(parent);
    }
  }
  return [...deleted].filter((node) => !ancestorsOf(node).some((parent) => deleted.has(parent)));
}
