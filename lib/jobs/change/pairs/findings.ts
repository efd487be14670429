// What differs between two paired pages: in their elements, in what those show, and in their styles.
import { PSEUDO_ELEMENTS } from '../../../page/cascades/in-page/pseudo-elements.ts';
import type { Values, WhatToRead } from '../in-page/side-styles.ts';
import type { Side } from '../sides/side-visits.ts';
import { type LoadedPage, type PageElement, readStyles, type Style } from './loaded-page.ts';
import { pairElements, type Pairing } from './pair-elements.ts';
import { NAMING_PROPERTIES, Renamings } from './renamings.ts';
import { meanTheSame, spellMeaning, standsForMore } from './value-meanings.ts';

export const SIDES = ['before', 'after'] as const;

export interface PagePair extends Record<Side, LoadedPage>, Pairing {
  /** The paired elements, by their indexes before. */
  paired: number[];
  /** For each element after, its index before, or -1. */
  origins: number[];
  renamings: Renamings;
}

interface ValueDifference {
  pseudoElement: string;
  name: string;
  /** As the report shows them. */
  values: Record<Side, string>;
  meanings: Record<Side, string>;
  /** The `@keyframes` whose playing differs, and in what, such as `opacity at 50%`. */
  played?: { keyframes: Record<Side, string>; name: string };
}

export interface Finding extends ValueDifference {
  kind: 'presence' | 'place' | 'content' | 'style';
  /** -1 on a side that lacks it. */
  elements: Record<Side, number>;
}

export const otherThan = (side: Side): Side => (side === 'before' ? 'after' : 'before');

/** For each element of a side, the index of the one that it is paired with, or -1. */
export const counterpartsOf = (pair: PagePair, side: Side): number[] =>
  side === 'before' ? pair.partners : pair.origins;

export const bySide = <Value>(valueOf: (side: Side) => Value): Record<Side, Value> => ({
  before: valueOf('before'),
  after: valueOf('after'),
});

export async function onBoth<Value>(work: (side: Side) => Promise<Value>): Promise<Record<Side, Value>> {
  const [before, after] = await Promise.all([work('before'), work('after')]);
  return { before, after };
}

export function pairPages(pages: Record<Side, LoadedPage>): PagePair {
  const pairing = pairElements(pages.before.elements, pages.after.elements);
  const paired = [...pairing.partners.keys()].filter((index) => pairing.partners[index] !== -1);
  const [origins, renamings] = [pages.after.elements.map(() => -1), new Renamings()];
  for (const index of paired) {
    const partner = pairing.partners[index] ?? -1;
    origins[partner] = index;
    // So `url(#a)` may become `url(#b)` only if that is the same element's new id.
    const [old, current] = [pages.before.elements[index], pages.after.elements[partner]].map(
      (each) => each?.attributes.id,
    );
    if (old && current) renamings.note('id', `url("#${old}")`, `url("#${current}")`);
  }
  return { ...pages, ...pairing, paired, origins, renamings };
}

export const elementsOf = ({ partners }: Pairing, before: number): Record<Side, number> => ({
  before,
  after: partners[before] ?? -1,
});

export const contentOf = ({ text, flow = text, shows }: PageElement): Values => ({ text, spacing: flow, ...shows });

/** The first moment at which two animations differ. Each line of a meaning is `PROPERTY at MOMENT: VALUE`. */
function playedDifference(difference: ValueDifference): ValueDifference {
  const { values, meanings } = difference;
  const lines = bySide((side) => meanings[side].split('\n').map((line) => line.split(/: (.*)/s)));
  const current = new Map(lines.after.map(([name = '', value]) => [name, value]));
  const [name, before] = lines.before.find(([each = '', value]) => (current.get(each) ?? value) !== value) ?? [];
  if (name === undefined || before === undefined) return difference;
  const played = { keyframes: values, name };
  return { ...difference, played, values: { before, after: current.get(name) ?? '' } };
}

async function differencesIn(
  pair: PagePair,
  values: Record<Side, Values>,
  pseudoElement = '',
): Promise<ValueDifference[]> {
  const differences: ValueDifference[] = [];
  for (const name of Object.keys({ ...values.before, ...values.after })) {
    const [old = 'none', current = 'none'] = [values.before[name], values.after[name]];
    if (old === current && !standsForMore(name, old)) continue;
    const meant = await onBoth((side) => pair[side].meanings.of(name, values[side]));
    if (meanTheSame(meant.before, meant.after)) continue;
    const meanings = bySide((side) => spellMeaning(meant[side]));
    const shown = bySide((side) => pair[side].meanings.shown(side === 'before' ? old : current));
    const difference = { pseudoElement, name, values: shown, meanings };
    const told = name === 'animation-name' ? playedDifference(difference) : difference;
    const { before, after } = told.values;
    differences.push(before === after ? { ...told, values: { before, after: `${after}, with other content` } } : told);
  }
  return differences;
}

function childrenOf({ elements }: LoadedPage): number[][] {
  const children = elements.map((): number[] => []);
  for (const [index, { parent }] of elements.entries()) children[parent]?.push(index);
  return children;
}

/** The elements that came, went or moved, and those that show another text, image or value. */
export async function markupFindings(pair: PagePair): Promise<Finding[]> {
  const children = bySide((side) => childrenOf(pair[side]));
  const counterparts = bySide((side) => counterpartsOf(pair, side));
  const findings: Finding[] = [];
  const add = (kind: 'presence' | 'place', elements: Finding['elements'], values: Finding['values']): unknown =>
    findings.push({ kind, elements, pseudoElement: '', name: kind, values, meanings: values });

  for (const side of SIDES) {
    for (const [index, { isMarker }] of pair[side].elements.entries()) {
      if (counterparts[side][index] !== -1 || isMarker) continue;
      const elements = bySide((each) => (each === side ? index : -1));
      add(
        'presence',
        elements,
        bySide((each) => `${each === side}`),
      );
    }
  }
  const turns = bySide((side) => new Map(children[side].flatMap((own) => own.map((child, turn) => [child, turn + 1]))));
  for (const elements of pair.moved.map((index) => elementsOf(pair, index))) {
    const placeOn = (side: Side): string => {
      const all = pair[side].elements;
      return `child ${turns[side].get(elements[side])} of ${all[all[elements[side]]?.parent ?? 0]?.tag}`;
    };
    const { before, after } = bySide(placeOn);
    add('place', elements, { before, after: before === after ? after.replace(' of ', ' of another ') : after });
  }

  /** With what its unpaired descendants hold, since a new `<span>` around a word changes no text. */
  const lettersIn = (side: Side, index: number): string[] => [
    ...(pair[side].elements[index]?.text.match(/\S/g) ?? []),
    ...(children[side][index] ?? []).flatMap((child) =>
      counterparts[side][child] === -1 ? lettersIn(side, child) : [],
    ),
  ];
  /** Else the spaces between them follow from a change that is told already. */
  const keepsLayout = ({ before, after }: Finding['elements']): boolean => {
    const [old, current] = [
      [before, ...(children.before[before] ?? [])],
      [after, ...(children.after[after] ?? [])],
    ];
    const isAlike = (index: number, turn: number): boolean =>
      pair.partners[index] === current[turn] &&
      pair.before.elements[index]?.layout === pair.after.elements[current[turn] ?? -1]?.layout;
    return old.length === current.length && old.every(isAlike);
  };
  for (const elements of pair.paired.map((index) => elementsOf(pair, index))) {
    const shown = bySide((side) => pair[side].elements[elements[side]] as PageElement);
    const { before, after } = shown;
    if (before.text === after.text && before.flow === after.flow && !before.shows && !after.shows) continue;
    for (const difference of await differencesIn(
      pair,
      bySide((side) => contentOf(shown[side])),
    )) {
      const { name, meanings } = difference;
      if (name === 'spacing' && (before.text !== after.text || !keepsLayout(elements))) continue;
      if (name === 'image' && pair.renamings.explains(name, meanings.before, meanings.after)) continue;
      const letters = name === 'text' && !keepsLayout(elements) && bySide((side) => lettersIn(side, elements[side]));
      const isRewrapped =
        letters &&
        before.text.length !== after.text.length &&
        letters.before.sort().join() === letters.after.sort().join();
      if (!isRewrapped) findings.push({ ...difference, kind: 'content', elements });
    }
  }
  return findings;
}

/** Some values can only be judged with others. */
function withCompanions(properties: string[]): string[] {
  const has = (pattern: RegExp): boolean => properties.some((name) => pattern.test(name));
  const readsNames = has(/^(grid|counter|content)/) || properties.some((name) => NAMING_PROPERTIES.includes(name));
  return [
    ...properties,
    ...(has(/^font(-family)?$/) ? ['font-weight', 'font-style'] : []),
    ...(readsNames ? [...NAMING_PROPERTIES, 'grid-template-rows', 'grid-template-columns'] : []),
  ];
}

export const stylesOf = (
  page: LoadedPage,
  indexes: number[],
  { properties, pseudoElements }: WhatToRead,
): Promise<Map<number, Style>> =>
  readStyles(page, indexes, { pseudoElements, properties: properties && withCompanions(properties) });

async function styleDifferences(pair: PagePair, styles: Record<Side, Style>): Promise<ValueDifference[]> {
  const differences: ValueDifference[] = [];
  for (const pseudoElement of Object.keys({ ...styles.before, ...styles.after })) {
    const { before, after } = bySide((side) => styles[side][pseudoElement]);
    if ((!before || !after) && !PSEUDO_ELEMENTS.includes(pseudoElement)) continue;
    // Of a pseudo-element that came or went, only that is told.
    const presence = (values: Values | undefined): Values => ({ content: values?.content ?? 'none' });
    const values = before && after ? { before, after } : { before: presence(before), after: presence(after) };
    for (const [name, value] of Object.entries(values.before))
      pair.renamings.note(name, value, values.after[name] ?? '');
    differences.push(...(await differencesIn(pair, values, pseudoElement)));
  }
  return differences;
}

/** In the state that the pages are in. */
export async function styleFindings(pair: PagePair, what: WhatToRead): Promise<Finding[]> {
  const all = pair.paired.map((index) => elementsOf(pair, index));
  const styles = await onBoth((side) =>
    stylesOf(
      pair[side],
      all.map((each) => each[side]),
      what,
    ),
  );
  const known = new Map<Style, Map<Style, ValueDifference[]>>();
  const found: [Finding['elements'], ValueDifference[]][] = [];
  for (const elements of all) {
    const { before, after } = bySide((side) => styles[side].get(elements[side]));
    if (!before || !after) continue;
    const own = known.get(before) ?? new Map<Style, ValueDifference[]>();
    known.set(before, own.set(after, own.get(after) ?? (await styleDifferences(pair, { before, after }))));
    found.push([elements, own.get(after) ?? []]);
  }
  // Only now are all names known.
  return found.flatMap(([elements, differences]) =>
    differences
      .filter(({ name, meanings }) => !pair.renamings.explains(name, meanings.before, meanings.after))
      .map((difference): Finding => ({ ...difference, kind: 'style', elements })),
  );
}
