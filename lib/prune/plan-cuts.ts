// Decides what can be cut from a stylesheet without changing what the rest of it means.
import { groupBy } from '../collections/maps.ts';
import type { Status } from '../contracts/results/verdict.ts';
import type { AtRule, Container, Declaration, Scan, ScannedRule } from '../css/scan.ts';
import { splitSelectorList } from '../css/selector-list.ts';
import { Tokens, TokenType } from '../css/tokens.ts';
import { isDeletable } from '../verdicts/deletable.ts';
import { commentsIn, type Cut, isCut, listCuts, sparingLicences, withoutCuts, withSpacing } from './cuts.ts';
import { ownCommentAdder } from './own-comments.ts';
import { isPortable } from './portable-selector.ts';

/** At-rules that only say when their contents apply. Nested in a style rule, they match what it matches. */
const CONDITIONS = new Set(['media', 'supports', 'container', 'starting-style']);
/** Statements that work only at the top of a file. A misplaced one takes effect if all rules before it are cut. */
const OPENING_STATEMENTS = new Set(['charset', 'import', 'namespace']);
const LAYER_NAMES = /^[\w-]+(\.[\w-]+)*(\s*,\s*[\w-]+(\.[\w-]+)*)*$/;

export interface CutPlan {
  cuts: Cut[];
  removedRules: number;
  /** Selectors that were cut from the lists of rules that stay. */
  removedSelectors: number;
  /** Unused selectors that stay, because taking them out could change another's meaning. */
  keptSelectors: number;
  removedDefinitions: number;
}

interface Sheet {
  text: string;
  withOwnComments: (removed: Cut[]) => Cut[];
  statuses: Map<ScannedRule, readonly Status[]>;
  children: Map<Container | undefined, Container[]>;
  /** Layer blocks whose place in the order of layers an earlier rule has already fixed. */
  repeatedLayers: Set<AtRule>;
  /** Where the definitions that are to go start. */
  deadStarts: ReadonlySet<number>;
  deadDeclarations: Map<Container | undefined, Declaration[]>;
}

/** The decision for one rule or at-rule: it is removed whole, or it stays with cuts inside. */
interface Decision {
  node: Container;
  isRemoved: boolean;
  inner: Cut[];
}

const isRule = (node: Container): node is ScannedRule => 'selectors' in node;

function byContainer<Node extends Declaration>(nodes: Node[]): Map<Container | undefined, Node[]> {
  return groupBy(
    nodes.toSorted((a, b) => a.start - b.start),
    ({ container }) => container,
  );
}

function repeatedLayersIn({ atRules }: Scan): Set<AtRule> {
  const declared = new Set<string>();
  const repeated = new Set<AtRule>();
  for (const atRule of atRules) {
    if (atRule.name !== 'layer' || atRule.container || !LAYER_NAMES.test(atRule.prelude)) continue;
    const names = atRule.prelude.split(/\s*,\s*/);
    if (atRule.blockStart !== undefined && names.length > 1) continue;
    if (declared.has(atRule.prelude)) repeated.add(atRule);
    for (const name of names) declared.add(name);
  }
  return repeated;
}

/** Whether a rule and all that is nested in it are unused. A nested `:not(&)` can match though its parent does not. */
function isDead(sheet: Sheet, node: Container): boolean {
  const isUnused = isRule(node) ? sheet.statuses.get(node)?.every(isDeletable) === true : CONDITIONS.has(node.name);
  return isUnused && (sheet.children.get(node) ?? []).every((child) => isDead(sheet, child));
}

/** Cuts the unused selectors from a rule that stays. */
function selectorCuts(sheet: Sheet, rule: ScannedRule): Cut[] {
  const statuses = sheet.statuses.get(rule) ?? [];
  // A nested rule takes the specificity of its parent's whole list.
  if (!statuses.some(isDeletable) || statuses.includes('unknown') || sheet.children.has(rule)) return [];
  const members = splitSelectorList(sheet.text.slice(rule.start, rule.blockStart));
  const stays = members.map(
    ({ selector }, index) => !isDeletable(statuses[index] ?? 'unknown') || !isPortable(selector),
  );
  // At the start of a rule these would not be parsed as a selector.
  if (/^(--|@|<)/.test(members[stays.indexOf(true)]?.selector ?? '--')) return [];
  return listCuts(members, stays, rule.start);
}

function isEmptied(sheet: Sheet, node: Container, inner: Cut[]): boolean {
  const { blockStart, end } = node;
  if (inner.length === 0 || blockStart === undefined) return false;
  if (!isRule(node) && node.name === 'layer' && node.prelude !== '' && !sheet.repeatedLayers.has(node)) return false;
  const left = new Tokens(withoutCuts(sheet.text, inner, blockStart + 1, end));
  left.skipBlanks();
  return left.at(TokenType.CloseCurly) || left.at(TokenType.EOF);
}

function cutsOf({ text, withOwnComments }: Sheet, decisions: Decision[], declarations: Declaration[] = []): Cut[] {
  const removed = [...declarations, ...decisions.flatMap(({ isRemoved, node }) => (isRemoved ? [node] : []))]
    .map(({ start, end }): Cut => [start, end])
    .sort(([a], [b]) => a - b);
  const inner = decisions.flatMap((decision) => (decision.isRemoved ? [] : decision.inner));
  return [...withSpacing(text, withOwnComments(removed)), ...inner].sort(([a], [b]) => a - b);
}

function decide(sheet: Sheet, node: Container): Decision {
  if (isRule(node) ? isDead(sheet, node) : sheet.deadStarts.has(node.start))
    return { node, isRemoved: true, inner: [] };
  const decisions = (sheet.children.get(node) ?? []).map((child) => decide(sheet, child));
  const declarations = sheet.deadDeclarations.get(node);
  const inner = cutsOf(sheet, decisions, declarations);
  if (!isRule(node)) return { node, isRemoved: isEmptied(sheet, node, inner), inner };
  const isRemoved = declarations !== undefined && isEmptied(sheet, node, inner);
  return { node, isRemoved, inner: [...selectorCuts(sheet, node), ...inner] };
}

/**
 * A misplaced `@import` is ignored only while a valid rule comes before it. In `.dead {} @import "x.css";`, cutting
 * `.dead` would load `x.css`. So where no valid rule would be left before it, the first ones are kept.
 */
function keepingImportsIgnored(decisions: Decision[]): Decision[] {
  const isStatement = ({ node }: Decision): boolean => !isRule(node) && OPENING_STATEMENTS.has(node.name);
  const isSurelyValid = ({ node }: Decision): boolean =>
    isRule(node)
      ? node.selectors.every(({ selector }) => isPortable(selector))
      : node.name === 'media' && node.blockStart !== undefined;
  const firstBarrier = decisions.findIndex((decision) => !decision.isRemoved && isSurelyValid(decision));
  const exposed = firstBarrier < 0 ? decisions : decisions.slice(0, firstBarrier);
  const firstRemoved = exposed.findIndex(({ isRemoved }) => isRemoved);
  const lastStatement = exposed.findLastIndex(isStatement);
  if (firstRemoved < 0 || lastStatement < firstRemoved) return decisions;
  const needed = exposed.findIndex((decision, index) => index < lastStatement && isSurelyValid(decision));
  const lastKept = needed < 0 ? lastStatement : needed;
  return decisions.map((decision, index) => (index <= lastKept ? { ...decision, isRemoved: false } : decision));
}

function countCuts(
  { rules }: Scan,
  statuses: Sheet['statuses'],
  cuts: Cut[],
): Omit<CutPlan, 'cuts' | 'removedDefinitions'> {
  const counts = { removedRules: 0, removedSelectors: 0, keptSelectors: 0 };
  let next = 0;
  for (const rule of rules) {
    while ((cuts[next]?.[1] ?? Infinity) <= rule.start) next++;
    const [start = Infinity, end = 0] = cuts[next] ?? [];
    if (start <= rule.start && end >= rule.end) {
      counts.removedRules++;
      continue;
    }
    let removed = 0;
    while ((cuts[next + removed]?.[1] ?? Infinity) <= rule.blockStart) removed++;
    counts.removedSelectors += removed;
    counts.keptSelectors += (statuses.get(rule) ?? []).filter(isDeletable).length - removed;
  }
  return counts;
}

/**
 * `statuses` has one list for each rule of the scan, with one status for each of its selectors. `deadStarts` has the
 * offsets of the definitions that are to go too.
 */
export function planCuts(
  text: string,
  scan: Scan,
  statuses: readonly (readonly Status[])[],
  deadStarts: ReadonlySet<number> = new Set(),
): CutPlan {
  const sheet: Sheet = {
    text,
    withOwnComments: ownCommentAdder(text, commentsIn(text)),
    statuses: new Map(scan.rules.map((rule, index) => [rule, statuses[index] ?? ['unknown']])),
    children: byContainer<Container>([...scan.rules, ...scan.atRules]),
    repeatedLayers: repeatedLayersIn(scan),
    deadStarts,
    deadDeclarations: byContainer(scan.declarations.filter(({ start }) => deadStarts.has(start))),
  };
  const decisions = (sheet.children.get(undefined) ?? []).map((node) => decide(sheet, node));
  const cuts = cutsOf(sheet, keepingImportsIgnored(decisions));
  return {
    cuts: cuts.flatMap((cut) => sparingLicences(text, cut)),
    ...countCuts(scan, sheet.statuses, cuts),
    removedDefinitions: [...deadStarts].filter((start) => isCut(cuts, start)).length,
  };
}
