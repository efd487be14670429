// Finds where a built rule was written, without a source map. A wrong place is worse than none, so it does not guess.
import { append } from '../collections/maps.ts';
import { type WrittenPlace, type WrittenRule, writtenRules } from '../css/written-rules.ts';
import { HOLE, matchesPattern } from '../css/selector-pattern.ts';
import { couldBuild } from './could-build.ts';
import { plainBuilt, type Scope } from './plain-selectors.ts';
import { type Candidates, ownersOfScopes } from './scope-owners.ts';
import { declaresAnything, indexSourceRules, shapeOf, type SourceRule, type SourceRules } from './source-rules.ts';

export interface BuiltSheet {
  text: string;
  /** Whether the stylesheet may be made of this file. */
  isSource(file: string): boolean;
  /** The file that a development server names. It is preferred to others. */
  builtFrom?: string;
}

/** The places of a stylesheet's rules and definitions, by their offsets in it. */
export type Matches = Map<number, WrittenPlace & { file: string }>;

interface BuiltRule extends WrittenRule {
  scope?: Scope;
  candidates: SourceRule[];
  source?: SourceRule;
}

const wordsOf = (text: string): string => text.toLowerCase().replace(/[^a-z\d]/g, '');

function fitsScope(source: SourceRule, scope: Scope | undefined): boolean {
  if (!scope) return !source.isAlwaysScoped;
  if (source.scope === 'global') return true;
  const [folder = '', name = ''] = `/${source.file}`.split('/').slice(-2);
  const isNamed = (module: string): boolean =>
    [folder, name.replace(/\..*/, '')].some((part) => wordsOf(part) !== '' && wordsOf(module).includes(wordsOf(part)));
  return source.scope === scope.kind && (scope.module === undefined || isNamed(scope.module));
}

/** Those that pass the test, or all if none does. */
function preferring<Item>(items: Item[], test: (item: Item) => boolean): Item[] {
  const passing = items.filter(test);
  return passing.length > 0 ? passing : items;
}

/** A class that is only a hash may be any of a module's, so all the rest must agree. */
function namelessCandidatesOf(built: WrittenRule, index: SourceRules, sheet: BuiltSheet): SourceRule[] {
  return (index.byShape.get(shapeOf(built)) ?? []).filter(
    (rule) =>
      sheet.isSource(rule.file) &&
      !rule.hasMixin &&
      couldBuild(rule, built) &&
      built.selectors.every((pattern, at) => matchesPattern(pattern, rule.selectors[at] ?? '')),
  );
}

function candidatesOf(built: Omit<BuiltRule, 'candidates'>, index: SourceRules, sheet: BuiltSheet): SourceRule[] {
  if (built.selectors.some((selector) => selector.includes(`.${HOLE}`)))
    return namelessCandidatesOf(built, index, sheet);
  const selectors = new Set(built.selectors);
  const fitting = (selector = ''): SourceRule[] =>
    (index.bySelector.get(selector) ?? []).filter(
      (rule) => sheet.isSource(rule.file) && fitsScope(rule, built.scope) && couldBuild(rule, built),
    );
  const isPart = (rule: SourceRule): boolean => rule.selectors.every((selector) => selectors.has(selector));
  const first = fitting(built.selectors[0]);
  const whole = first.filter((rule) => {
    const shared = rule.selectors.filter((selector) => selectors.has(selector));
    // Svelte drops the selectors of a list that its component cannot match.
    return shared.length === selectors.size && (isPart(rule) || rule.file.endsWith('.svelte'));
  });
  if (whole.length > 0) return preferring(whole, ({ file }) => file === sheet.builtFrom);
  // A minifier joins neighbours that declare the same: `.a{top:0}.b{top:0}` gives `.a,.b{top:0}`, placed at `.a`.
  return first.filter((rule) => {
    const missing = new Set(selectors);
    for (let part: SourceRule | undefined = rule; part && isPart(part) && couldBuild(part, built); part = part.next)
      for (const selector of part.selectors) missing.delete(selector);
    return missing.size === 0;
  });
}

function builtRules(sheet: BuiltSheet, index: SourceRules): BuiltRule[] {
  return writtenRules(sheet.text, 'css').map((rule) => {
    const plain = rule.selectors.map((selector) => plainBuilt(selector, index.names));
    const built = {
      ...rule,
      selectors: plain.map((each) => each.plain),
      scope: plain.find((each) => each.scope)?.scope,
    };
    const candidates = candidatesOf(built, index, sheet);
    return { ...built, candidates: preferring(candidates, ({ conditions }) => conditions === rule.conditions) };
  });
}

/** A component's rules may be in several stylesheets, and count once. */
function candidatesByScope(rules: BuiltRule[]): Map<string, Candidates> {
  const scopes = new Map<string, Map<string, SourceRule[]>>();
  for (const { scope, conditions, selectors, candidates } of rules) {
    if (!scope) continue;
    const known = scopes.get(scope.id) ?? new Map<string, SourceRule[]>();
    scopes.set(scope.id, known.set(`${conditions} ${selectors.join()}`, candidates));
  }
  return new Map([...scopes].map(([id, known]) => [id, [...known.values()]]));
}

/** A rule of a scope comes from the scope's owner, or else from a partial. */
function sourcesOf({ scope, candidates }: BuiltRule, owners: Map<string, string>): SourceRule[] {
  if (!scope) return candidates;
  const owner = owners.get(scope.id);
  const own = candidates.filter((rule) => rule.owner === owner && rule.scope !== 'global');
  if (own.length > 0) return own;
  const shared = candidates.filter((rule) => rule.scope === 'global');
  return owner !== undefined || shared.length === candidates.length ? shared : [];
}

/** Places each rule that has one possible source, which no other rule of its scope claims. */
function placeUnrivalled(rules: BuiltRule[], owners: Map<string, string>): void {
  const claims = new Map<SourceRule, BuiltRule[]>();
  for (const built of rules) {
    const [source, other] = sourcesOf(built, owners);
    if (source && !other) append(claims, source, built);
  }
  for (const [source, claimants] of claims) {
    for (const id of new Set(claimants.map(({ scope }) => scope?.id))) {
      const ofScope = claimants.filter(({ scope }) => scope?.id === id);
      const [built, rival] = preferring(ofScope, ({ conditions }) => conditions === source.conditions);
      if (built && !rival) built.source = source;
    }
  }
}

/** A build keeps a file's order, so of several possible sources the one beside its neighbour's is the right one. */
function placeByNeighbours(all: BuiltRule[]): void {
  const rules = all.filter(declaresAnything);
  const taken = new Set(rules.map(({ source }) => source));
  function place(
    built: BuiltRule,
    beside: BuiltRule | undefined,
    isNext: (own: SourceRule, other: SourceRule) => boolean,
  ): void {
    const other = beside?.source;
    if (built.source || !other || (built.scope?.kind === 'scoped' && built.scope.id !== beside.scope?.id)) return;
    built.source = built.candidates.find((own) => !taken.has(own) && isNext(own, other));
    taken.add(built.source);
  }
  rules.forEach((built, at) => place(built, rules[at - 1], (own, before) => before.next === own));
  rules.reverse().forEach((built, at) => place(built, rules[at - 1], (own, after) => own.next === after));
}

function matchesOf(rules: BuiltRule[]): Matches {
  const matches: Matches = new Map();
  for (const { offset, declarations, source } of rules) {
    if (!source) continue;
    matches.set(offset, source);
    for (const built of declarations.filter(({ property }) => property.startsWith('--'))) {
      const [written, other] = source.declarations.filter(({ property }) => property === built.property);
      if (written && !other) matches.set(built.offset, { ...written, file: source.file });
    }
  }
  return matches;
}

/** The matches of each stylesheet. They are searched together, since a component belongs to one scope in all of them. */
export function matchRules(sheets: BuiltSheet[], sourceTexts: Map<string, string>): Matches[] {
  const index = indexSourceRules(sourceTexts);
  const built = sheets.map((sheet) => builtRules(sheet, index));
  const owners = ownersOfScopes(candidatesByScope(built.flat()), index.countsByOwner);
  return built.map((rules) => {
    placeUnrivalled(rules, owners);
    placeByNeighbours(rules);
    return matchesOf(rules);
  });
}
