// Finds the declarations whose rank in the cascade has changed against a rival. It decides no winner: in doubt two
// declarations are rivals, which only makes us try more.
import { append, memoized } from '../../collections/maps.ts';
import { type Part, partsOf, type Selector } from '../selector.ts';
import type { Pause } from '../take-turns.ts';
import { isResetByAll, slotsOf, standardPseudoElement } from './cascade.ts';
import { type Declaration, keyOfAtRules, type Subject } from './declarations.ts';

/** A declaration at its place in one side's cascade. */
export interface Ranked {
  declaration: Declaration;
  /** Higher wins, also among important declarations. */
  layerRank: number;
  index: number;
}

export interface Kept {
  before: Ranked;
  after: Ranked;
}

const layerKey = (layers: string[]): string => layers.join('\0');

/** A layer is ranked where it is first named, and after its own sublayers. So what is in no layer comes last. */
function layerRanks(declarations: Declaration[]): Map<string, number> {
  const sublayers = new Map<string, Set<string>>();
  for (const { layers } of declarations.flatMap(({ property, subject }) => (property === '@layer' ? subject : []))) {
    for (const depth of layers.keys()) {
      const parent = layerKey(layers.slice(0, depth));
      sublayers.set(parent, (sublayers.get(parent) ?? new Set<string>()).add(layerKey(layers.slice(0, depth + 1))));
    }
  }
  const inOrder = (layer: string): string[] => [...[...(sublayers.get(layer) ?? [])].flatMap(inOrder), layer];
  return new Map(inOrder('').map((layer, rank) => [layer, rank]));
}

export function ranked(declarations: Declaration[]): Ranked[] {
  const ranks = layerRanks(declarations);
  return declarations.flatMap((declaration, index) => {
    if (declaration.property === '@layer') return [];
    const rank = ranks.get(layerKey(declaration.subject.layers)) ?? 0;
    return { declaration, index, layerRank: declaration.isImportant ? -rank : rank };
  });
}

/** The mentions that can fix a layer's rank: all up to its first one under no condition. */
function decidingMentions(
  declarations: Declaration[],
): { key: string; mention: Declaration; isConditional: boolean }[] {
  const fixed = new Set<string>();
  return declarations.flatMap((mention) => {
    const { layers, atRules } = mention.subject;
    if (mention.property !== '@layer' || fixed.has(layerKey(layers))) return [];
    const conditions = keyOfAtRules(atRules.filter((text) => /^@(media|supports)/.test(text)));
    if (!conditions) for (const depth of layers.keys()) fixed.add(layerKey(layers.slice(0, depth + 1)));
    const key = conditions + layerKey(layers.map((name) => name.replace(/^ .*/, '')));
    return { key, mention, isConditional: conditions !== '' };
  });
}

/**
 * After `@media print { @layer b; }` the order of the layers depends on the medium, and our one order says too little.
 * Gives such a mention if the sides differ in how they name their layers.
 */
export function conditionalLayerChange(before: Declaration[], after: Declaration[]): Declaration | undefined {
  const [old, current] = [decidingMentions(before), decidingMentions(after)];
  const spell = (mentions: typeof old): string => [...new Set(mentions.map(({ key }) => key))].join();
  const layerCount = new Set([...old, ...current].map(({ mention }) => layerKey(mention.subject.layers))).size;
  if (layerCount < 2 || spell(old) === spell(current)) return undefined;
  return [...current, ...old].find(({ isConditional }) => isConditional)?.mention;
}

function specificityOfPart({ kind, name, selectors = [] }: Part): number {
  const inner = Math.max(0, ...selectors.map(specificityOf));
  if (kind === 'id') return 1e6;
  if (kind === 'tag' || kind === 'pseudo-element') return name === '*' || name === '' ? 0 : 1 + inner;
  if (kind !== 'pseudo-class') return 1e3;
  return name === 'where' || name === 'scope' ? 0 : /^(is|not|has)$/.test(name) ? inner : 1e3 + inner;
}

function specificityOf(selector: Selector): number {
  return selector.flatMap(({ parts }) => parts).reduce((sum, part) => sum + specificityOfPart(part), 0);
}

/** Sorts declarations of one side by who wins on an element that has them all, the winner last. */
export function compareRanks(a: Ranked, b: Ranked): number {
  const specificityIn = ({ declaration: { subject } }: Ranked): number =>
    subject.resolved ? specificityOf(subject.resolved.selector) : -1;
  return (
    Number(a.declaration.isImportant) - Number(b.declaration.isImportant) ||
    a.layerRank - b.layerRank ||
    specificityIn(a) - specificityIn(b) ||
    a.index - b.index
  );
}

/** What a selector says of the boxes that it styles. */
interface Target {
  /** Declarations for different ones never meet. */
  pseudoElement: string;
  /** Nor do those for different tags. Empty for any. */
  tag: string;
  /** Absent where we are not sure of it. */
  specificity?: number;
}

/** These lead to real elements. */
const leadsOn = (name: string): boolean => name === 'slotted' || name === 'part';

function targetOf({ resolved, selector, atRules }: Subject): Target {
  if (!resolved) return { pseudoElement: '', tag: '', ...(selector.startsWith('@') && { specificity: 0 }) };
  const parts = resolved.selector.at(-1)?.parts ?? [];
  const pseudoElements = parts.filter(({ kind }) => kind === 'pseudo-element').map(({ name }) => name);
  const last = standardPseudoElement(pseudoElements.findLast((name) => !leadsOn(name)) ?? '');
  const isUnsure = ([{ name, selectors }]: [Part, boolean]): boolean =>
    /^(host-context|-webkit-any|cue|view-transition-.*|active-view-transition-type)$/.test(name) ||
    selectors?.some((inner) => inner[0]?.parts[0]?.name === 'host') === true;
  const isSure = !atRules.some((text) => text.startsWith('@scope')) && ![...partsOf(resolved.selector)].some(isUnsure);
  return {
    // A browser's own parts, such as `::-webkit-slider-thumb`, go by several names.
    pseudoElement: last.startsWith('-') ? '-' : last,
    tag: pseudoElements.some(leadsOn) ? '' : (parts.find(({ kind }) => kind === 'tag')?.name ?? ''),
    specificity: isSure ? specificityOf(resolved.selector) : undefined,
  };
}

interface Rival extends Kept {
  target: Target;
  /** Rivals that set the same can trade places freely. */
  effect: string;
}

/** The lists within which rank can decide a value. `all` is in each list of a standard property. */
function rivalsIn(kept: Kept[]): Rival[][] {
  const targetFor = memoized(targetOf);
  const slotsFor = memoized(slotsOf);
  const lists = new Map<string, Map<string, Rival[]>>();
  for (const each of kept) {
    const { subject, property, value, isImportant } = each.after.declaration;
    const target = targetFor(subject);
    const rival = { before: each.before, after: each.after, target, effect: `${property}:${value}` };
    const kind = `${target.pseudoElement} ${isImportant}`;
    const bySlot = lists.get(kind) ?? new Map<string, Rival[]>();
    lists.set(kind, bySlot);
    for (const slot of property.startsWith('@') ? [subject.selector] : slotsFor(property)) append(bySlot, slot, rival);
  }
  return [...lists.values()].flatMap((bySlot) =>
    [...bySlot].map(([slot, own]) =>
      slot === 'all' || !isResetByAll(slot) ? own : [...own, ...(bySlot.get('all') ?? [])],
    ),
  );
}

interface Seen {
  rank: number;
  effect: string;
}

/** Of those seen, the highest, and the highest with another effect than that. One of the two is anyone's highest rival. */
function withSeen([first, second]: Seen[], seen: Seen): Seen[] {
  if (!first) return [seen];
  const isAlike = seen.effect === first.effect;
  const lower = second ? [second] : [];
  if (seen.rank > first.rank) return [seen, ...(isAlike ? lower : [first])];
  return [first, ...(isAlike || (second && second.rank > seen.rank) ? lower : [seen])];
}

/** Those that come after a rival of a higher rank, in one pass. */
function* outranked(rivals: Rival[], rankOf: (rival: Rival) => number): Generator<Rival> {
  const ALL_TAGS = '*';
  const highestByTag = new Map<string, Seen[]>();
  for (const rival of rivals) {
    const seen = { rank: rankOf(rival), effect: rival.effect };
    const met = rival.target.tag ? [rival.target.tag, ''] : [ALL_TAGS];
    const outranks = ({ rank, effect }: Seen): boolean => rank > seen.rank && effect !== seen.effect;
    if (met.some((tag) => highestByTag.get(tag)?.some(outranks))) yield rival;
    for (const tag of [rival.target.tag, ALL_TAGS]) highestByTag.set(tag, withSeen(highestByTag.get(tag) ?? [], seen));
  }
}

/** Both of each pair of rivals that traded ranks. The time grows as that of sorting, however many pairs there are. */
export async function reordered(kept: Kept[], pause: Pause): Promise<Declaration[]> {
  const found = new Set<Ranked>();
  for (const rivals of rivalsIn(kept)) {
    await pause();
    const weight = rivals.every(({ target }) => target.specificity !== undefined) ? 1 : 0;
    const sortedBy = (side: keyof Kept): Rival[] =>
      rivals.toSorted(
        (a, b) =>
          a[side].layerRank - b[side].layerRank ||
          weight * ((a.target.specificity ?? 0) - (b.target.specificity ?? 0)) ||
          a[side].index - b[side].index,
      );
    const [old, current] = [sortedBy('before'), sortedBy('after')];
    if (old.every((rival, index) => rival === current[index])) continue;
    const oldRanks = new Map(old.map((rival, rank) => [rival, rank]));
    for (const { after } of outranked(current, (rival) => oldRanks.get(rival) ?? 0)) found.add(after);
    for (const { after } of outranked(current.reverse(), (rival) => -(oldRanks.get(rival) ?? 0))) found.add(after);
  }
  return [...found].sort((a, b) => a.index - b.index).map(({ declaration }) => declaration);
}
