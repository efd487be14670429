// Decides what can leave a stylesheet without changing what the rest of it means.
import type { Status } from '../contracts/verdict.ts';
import type { AtRule, Container, Scan, ScannedRule } from '../css/scan.ts';
import { splitSelectorList } from '../css/selector-list.ts';
import { Tokens, TokenType } from '../css/tokens.ts';
import { type Cut, sparingLicences, withoutCuts, withSpacing } from './cuts.ts';
import { isPortable } from './portable-selector.ts';

/** At-rules that only say when their contents apply. Nested in a style rule, they match what it matches. */
const CONDITIONS = new Set(['media', 'supports', 'container', 'starting-style']);
/** Statements that count only at the top of a file, and come to life if all before them goes. */
const OPENING_STATEMENTS = new Set(['charset', 'import', 'namespace']);
const LAYER_NAMES = /^[\w-]+(\.[\w-]+)*(\s*,\s*[\w-]+(\.[\w-]+)*)*$/;

export interface CutPlan {
  cuts: Cut[];
  removedRules: number;
  /** Those taken from the lists of rules that stay. */
  removedSelectors: number;
  /** Unused selectors that stay, because taking them out could change another's meaning. */
  keptSelectors: number;
}

interface Sheet {
  text: string;
  statuses: Map<ScannedRule, readonly Status[]>;
  children: Map<Container | undefined, Container[]>;
  /** Layer blocks whose place in the order of layers an earlier rule has already fixed. */
  repeatedLayers: Set<AtRule>;
}

/** What becomes of one rule or at-rule: it goes whole, or it stays with cuts inside. */
interface Fate {
  node: Container;
  goes: boolean;
  inner: Cut[];
}

const isRule = (node: Container): node is ScannedRule => 'selectors' in node;

function childrenByContainer({ rules, atRules }: Scan): Sheet['children'] {
  const children: Sheet['children'] = new Map();
  for (const node of [...rules, ...atRules].sort((a, b) => a.start - b.start)) {
    const siblings = children.get(node.container) ?? [];
    children.set(node.container, siblings);
    siblings.push(node);
  }
  return children;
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

/** Whether nothing in a style rule can apply once its own selectors match nothing. `:not(&)` inside it still can. */
function isDead(sheet: Sheet, node: Container): boolean {
  const isItself = isRule(node)
    ? sheet.statuses.get(node)?.every((status) => status === 'unused') === true
    : CONDITIONS.has(node.name);
  return isItself && (sheet.children.get(node) ?? []).every((child) => isDead(sheet, child));
}

function selectorCuts(sheet: Sheet, rule: ScannedRule): Cut[] {
  const statuses = sheet.statuses.get(rule) ?? [];
  // A nested rule takes the specificity of its parent's whole list.
  if (!statuses.includes('unused') || statuses.includes('unknown') || sheet.children.has(rule)) return [];
  const members = splitSelectorList(sheet.text.slice(rule.start, rule.blockStart));
  const stays = members.map(({ selector }, index) => statuses[index] !== 'unused' || !isPortable(selector));
  const [first, last] = [stays.indexOf(true), stays.lastIndexOf(true)];
  // At the start of a rule these would be read as something else than a selector.
  if (/^(--|@|<)/.test(members[first]?.selector ?? '--')) return [];
  return members.flatMap(({ start, end }, index): Cut[] => {
    if (stays[index]) return [];
    const cut: Cut = index < last ? [start, members[index + 1]?.start ?? end] : [members[index - 1]?.end ?? start, end];
    return [[rule.start + cut[0], rule.start + cut[1]]];
  });
}

function isEmptied(sheet: Sheet, atRule: AtRule, inner: Cut[]): boolean {
  const { name, prelude, blockStart, end } = atRule;
  if (inner.length === 0 || blockStart === undefined) return false;
  if (name === 'layer' && prelude !== '' && !sheet.repeatedLayers.has(atRule)) return false;
  const left = new Tokens(withoutCuts(sheet.text, inner, blockStart + 1, end));
  left.skipBlanks();
  return left.at(TokenType.CloseCurly) || left.at(TokenType.EOF);
}

function cutsOf(text: string, fates: Fate[]): Cut[] {
  const gone = fates.filter(({ goes }) => goes).map(({ node }): Cut => [node.start, node.end]);
  const inner = fates.flatMap((fate) => (fate.goes ? [] : fate.inner));
  return [...withSpacing(text, gone), ...inner].sort(([a], [b]) => a - b);
}

function fateOf(sheet: Sheet, node: Container): Fate {
  if (isRule(node) && isDead(sheet, node)) return { node, goes: true, inner: [] };
  const fates = (sheet.children.get(node) ?? []).map((child) => fateOf(sheet, child));
  const inner = cutsOf(sheet.text, fates);
  if (isRule(node)) return { node, goes: false, inner: [...selectorCuts(sheet, node), ...inner] };
  return { node, goes: isEmptied(sheet, node, inner), inner };
}

/** A misplaced `@import` is ignored only while a valid rule comes before it. If none would stay, the first ones do. */
function keepingImportsIgnored(fates: Fate[]): Fate[] {
  const isStatement = ({ node }: Fate): boolean => !isRule(node) && OPENING_STATEMENTS.has(node.name);
  const isSurelyValid = ({ node }: Fate): boolean =>
    isRule(node)
      ? node.selectors.every(({ selector }) => isPortable(selector))
      : node.name === 'media' && node.blockStart !== undefined;
  const firstBarrier = fates.findIndex((fate) => !fate.goes && isSurelyValid(fate));
  const exposed = firstBarrier < 0 ? fates : fates.slice(0, firstBarrier);
  const firstGone = exposed.findIndex(({ goes }) => goes);
  const lastStatement = exposed.findLastIndex(isStatement);
  if (firstGone < 0 || lastStatement < firstGone) return fates;
  const needed = exposed.findIndex((fate, index) => index < lastStatement && isSurelyValid(fate));
  const lastKept = needed < 0 ? lastStatement : needed;
  return fates.map((fate, index) => (index <= lastKept ? { ...fate, goes: false } : fate));
}

function tally({ rules }: Scan, statuses: Sheet['statuses'], cuts: Cut[]): Omit<CutPlan, 'cuts'> {
  const figures = { removedRules: 0, removedSelectors: 0, keptSelectors: 0 };
  let next = 0;
  for (const rule of rules) {
    while ((cuts[next]?.[1] ?? Infinity) <= rule.start) next++;
    const [start = Infinity, end = 0] = cuts[next] ?? [];
    if (start <= rule.start && end >= rule.end) {
      figures.removedRules++;
      continue;
    }
    let removed = 0;
    while ((cuts[next + removed]?.[1] ?? Infinity) <= rule.blockStart) removed++;
    figures.removedSelectors += removed;
    figures.keptSelectors += (statuses.get(rule) ?? []).filter((status) => status === 'unused').length - removed;
  }
  return figures;
}

/** `statuses` has one list for each rule of the scan, with one status for each of its selectors. */
export function planCuts(text: string, scan: Scan, statuses: readonly (readonly Status[])[]): CutPlan {
  const sheet: Sheet = {
    text,
    statuses: new Map(scan.rules.map((rule, index) => [rule, statuses[index] ?? ['unknown']])),
    children: childrenByContainer(scan),
    repeatedLayers: repeatedLayersIn(scan),
  };
  const fates = (sheet.children.get(undefined) ?? []).map((node) => fateOf(sheet, node));
  const cuts = cutsOf(text, keepingImportsIgnored(fates));
  return { cuts: cuts.flatMap((cut) => sparingLicences(text, cut)), ...tally(scan, sheet.statuses, cuts) };
}
