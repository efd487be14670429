// Decides which blocks and selectors of one source file can be deleted, and why the others cannot.
import { append } from '../../collections/maps.ts';
import type { ListedSelector } from '../../css/selector-list.ts';
import { isDeletable } from '../../verdicts/deletable.ts';
import { isPortable } from '../portable-selector.ts';
import type { BuiltIndex, BuiltRule, BuiltSelector } from './built-selectors.ts';
import type { Effects, Emission } from './expand.ts';
import { HOLE, matchesPattern, namesIn, simpleSelectorsIn } from '../../css/selector-pattern.ts';
import { allNodes, ancestorsOf, type SourceNode } from '../../css/source-tree.ts';
import { isScript, type SourceFile, syntaxAt } from './project.ts';
import type { Reference } from './references.ts';

/** A source file, with all that is known of what it was built into. */
export interface AnalysedSource {
  file: SourceFile;
  effects: Map<SourceNode, Effects>;
  built: BuiltIndex;
  blocksByRule: Map<BuiltRule, SourceNode[]>;
  /** The classes that a CSS module must go on exporting. */
  keys: Set<string>;
}

/** How each simple selector is needed by other rules. */
type Needs = Map<string, Reference['how']>;

interface Obstacle {
  /** It completes "The block ...". */
  reason: string;
  /** The selector that is not unused, if that is the reason. */
  liveSelector?: string;
}

export interface DeletionPlan {
  blocks: SourceNode[];
  /** The selectors that leave the lists of rules that stay. */
  members: Map<SourceNode, ListedSelector[]>;
  /** The built selectors that go with them. */
  deleted: Set<BuiltSelector>;
  /** For a built selector that stays, the innermost block that may emit it. */
  kept: Map<BuiltSelector, Obstacle & { line: number }>;
}

export type PlannedSource = AnalysedSource & DeletionPlan;

interface Planner extends AnalysedSource, DeletionPlan {
  needs: Needs;
  /** The built rules that map to a block or to one inside it. */
  rulesByBlock: Map<SourceNode, BuiltRule[]>;
}

const NEED_REASONS = { extend: 'is extended by another rule', call: 'is used as a mixin' };
const NOT_BUILT: Obstacle = { reason: 'has a selector that is in no audited stylesheet' };
const isLive = ({ status }: BuiltSelector): boolean => !isDeletable(status);

/** The built selectors that an emission surely or possibly is. */
function matchesOf({ pattern, isExtender }: Emission, built: BuiltIndex): BuiltSelector[] {
  return isExtender && namesIn(pattern).length > 0 ? built.resembling(pattern) : built.matching(pattern);
}

/** The built selectors that must all be unused for an emission to go. */
function suspectsOf(emission: Emission, built: BuiltIndex): BuiltSelector[] {
  const { pattern, isExtender } = emission;
  const matches = matchesOf(emission, built);
  if (matches.length === 0 || isExtender) return [...matches, ...built.resembling(pattern)];
  // An interpolation may hold commas.
  return pattern.includes(HOLE) ? matches.flatMap(({ rule }) => rule.selectors) : matches;
}

function needOf(names: Iterable<string>, { needs, keys }: Planner): Obstacle | undefined {
  const open = [...needs.keys()].filter((target) => target.includes(HOLE) && target.length > 2);
  for (const name of names) {
    if (keys.has(name)) return { reason: `is all that defines ${name}, which the code uses` };
    const how = needs.get(name) ?? (open.some((target) => matchesPattern(target, name)) ? 'extend' : undefined);
    if (how) return { reason: NEED_REASONS[how] };
  }
  return undefined;
}

function liveObstacle(suspects: BuiltSelector[], verb = 'also emits'): Obstacle | undefined {
  const live = suspects.find(isLive);
  return live && { reason: `${verb} a selector that is not unused`, liveSelector: live.selector };
}

/** Whether the build shows each of the rule's selectors. If not, nothing says that they are unused. */
function isBuilt(rule: SourceNode, { effects, built, rulesByBlock }: Planner): boolean {
  const { emissions = [] } = effects.get(rule) ?? {};
  const found = emissions.filter((emission) => matchesOf(emission, built).length > 0);
  if (found.length === 0) return emissions.length === 0 || rulesByBlock.has(rule);
  return rule.members.every((member) => found.some(({ members }) => members.includes(member)));
}

function obstacleTo(
  block: SourceNode,
  { emissions, names, sideEffect }: Effects,
  planner: Planner,
): Obstacle | undefined {
  const { built, rulesByBlock, needs } = planner;
  const matches = emissions.flatMap((emission) => (emission.isExtender ? [] : built.matching(emission.pattern)));
  const mapped = (rulesByBlock.get(block) ?? []).flatMap(({ selectors }) => selectors);
  const builtNames = matches.flatMap(({ spellings }) => spellings.flatMap(simpleSelectorsIn));
  // `@extend #{$name}` may name any rule. One that it does name has gained a selector.
  const mayBeExtended = [...needs.keys()].some((target) => target.includes(HOLE)) && matches.length > 0;
  const suspects = (hasHole: boolean): BuiltSelector[] =>
    emissions.flatMap((emission) => (emission.pattern.includes(HOLE) === hasHole ? suspectsOf(emission, built) : []));
  const obstacle =
    needOf(names, planner) ??
    liveObstacle(suspects(false)) ??
    liveObstacle(mapped) ??
    liveObstacle(suspects(true), 'has an interpolation that may make') ??
    needOf(builtNames, planner);
  if (obstacle) return obstacle;
  if (mayBeExtended && mapped.some((each) => !matches.includes(each))) return { reason: NEED_REASONS.extend };
  if (sideEffect) return { reason: sideEffect };
  const isEmitted = mapped.length > 0 || emissions.some((emission) => matchesOf(emission, built).length > 0);
  const rules = allNodes([block]).filter(({ kind }) => kind === 'rule');
  return isEmitted && rules.every((rule) => isBuilt(rule, planner)) ? undefined : NOT_BUILT;
}

/** An `@if` cannot leave its `@else` behind, and a mixin call in Less may bring variables for its neighbours. */
function canGoAlone(node: SourceNode, { file }: Planner): boolean {
  if (node.kind === 'include') return syntaxAt(file, node) === 'scss';
  if (node.kind !== 'branch') return ['rule', 'condition', 'loop', 'at-root'].includes(node.kind);
  const next = (node.parent?.children ?? file.nodes).find(
    ({ kind, start }) => start > node.start && kind !== 'comment',
  );
  return !next?.name.startsWith('else');
}

/** The selectors that can leave the list of a rule that stays. */
function deadMembers(rule: SourceNode, effects: Effects, planner: Planner): ListedSelector[] {
  const { emissions, sideEffect, readsWholeList } = effects;
  const { file, built } = planner;
  // In CSS a nested rule takes the specificity of the whole list.
  const mayBeCss = syntaxAt(file, rule) === 'css' || isScript(file.path);
  const usesWholeList = readsWholeList || (mayBeCss && allNodes(rule.children).some(({ kind }) => kind === 'rule'));
  const isPlainList = file.text.startsWith(rule.text, rule.start) && !/[#@]\{|:extend\(/.test(rule.text);
  if (rule.members.length < 2 || sideEffect || !isPlainList || usesWholeList) return [];
  const dead = rule.members.filter((member) => {
    const own = emissions.filter(({ members }) => members.includes(member));
    const matches = own.flatMap((emission) => matchesOf(emission, built));
    const canLeave = ({ selector, rule: { selectors } }: BuiltSelector): boolean =>
      isPortable(selector) && selectors.every(({ status }) => status !== 'unknown');
    const names = [member.selector, ...own.map(({ pattern }) => pattern)].flatMap(simpleSelectorsIn);
    const suspects = own.flatMap((emission) => suspectsOf(emission, built));
    return matches.length > 0 && matches.every(canLeave) && !suspects.some(isLive) && !needOf(names, planner);
  });
  return dead.length < rule.members.length ? dead : [];
}

/** The built selectors that come from these emissions of a block, and not from another block that spells the same. */
function builtFrom(block: SourceNode, emissions: Emission[], { built, blocksByRule }: Planner): BuiltSelector[] {
  const isRelated = (other: SourceNode): boolean => other.start < block.end && block.start < other.end;
  return emissions.flatMap((emission) =>
    matchesOf(emission, built).filter(
      // A minifier may have joined two blocks of one selector, and a search by text finds only one.
      ({ rule }) =>
        emission.isExtender ||
        rule.judged.original?.foundBy !== undefined ||
        (blocksByRule.get(rule)?.some(isRelated) ?? true),
    ),
  );
}

function planBlock(block: SourceNode, planner: Planner): void {
  const effects = planner.effects.get(block);
  if (!effects || effects.emissions.length === 0) return;
  const mapped = (planner.rulesByBlock.get(block) ?? []).flatMap(({ selectors }) => selectors);
  const selectors = [...builtFrom(block, effects.emissions, planner), ...mapped];
  if (selectors.every(isLive)) return;
  const obstacle = obstacleTo(block, effects, planner);
  if (!obstacle && canGoAlone(block, planner)) {
    planner.blocks.push(block);
    for (const selector of selectors) planner.deleted.add(selector);
    return;
  }
  // What is nested in a Less rule is emitted again wherever that rule is called.
  const isCalled = namesIn(block.kind === 'rule' ? block.text : '').some((name) => planner.needs.get(name) === 'call');
  if (!isCalled) {
    const members = block.kind === 'rule' ? deadMembers(block, effects, planner) : [];
    if (members.length > 0) planner.members.set(block, members);
    const trimmed = effects.emissions.filter((emission) => members.some((each) => emission.members.includes(each)));
    for (const selector of builtFrom(block, trimmed, planner)) planner.deleted.add(selector);
    for (const child of block.children) planBlock(child, planner);
  }
  if (!obstacle) return;
  for (const each of selectors) if (!planner.kept.has(each)) planner.kept.set(each, { ...obstacle, line: block.line });
}

function planDeletions(source: AnalysedSource, needs: Needs): DeletionPlan {
  const rulesByBlock: Planner['rulesByBlock'] = new Map();
  for (const [rule, blocks] of source.blocksByRule) {
    for (const block of new Set(blocks.flatMap((each) => [each, ...ancestorsOf(each)]))) {
      append(rulesByBlock, block, rule);
    }
  }
  const plan: DeletionPlan = { blocks: [], members: new Map(), deleted: new Set(), kept: new Map() };
  const planner = { ...source, ...plan, needs, rulesByBlock };
  for (const node of source.file.nodes) planBlock(node, planner);
  return plan;
}

/** Plans all files. A rule that only deleted rules extend is free to go too, so planning repeats until none is freed. */
export function planAllDeletions(sources: AnalysedSource[], references: Reference[]): PlannedSource[] {
  const needs: Needs = new Map(references.map(({ target, how }) => [target, how]));
  const plans = sources.map((source) => ({ ...source, ...planDeletions(source, needs) }));
  const deleted = new Set<SourceNode | undefined>(allNodes(plans.flatMap(({ blocks }) => blocks)));
  const remaining = references.filter(({ node }) => !deleted.has(node));
  return remaining.length < references.length ? planAllDeletions(sources, remaining) : plans;
}
