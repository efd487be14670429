// How the markup of paired elements differs, in the terms of selectors. An element that has lost the class of a `:hover`
// rule looks the same until that rule is tried. Pure, and in doubt a rule is affected.
import type { Subject } from '../../../css/edits/declarations.ts';
import { newNamesOf, withOldNames } from '../../../css/edits/rehashed-names.ts';
import { type Part, partsOf } from '../../../css/selector.ts';
import type { Side } from '../sides/side-visits.ts';
import { bySide, elementsOf, otherThan, type PagePair, SIDES } from './findings.ts';
import type { PageElement } from './loaded-page.ts';

/** The pseudo-classes that go by an attribute. */
const ASKS_ATTRIBUTES: [pseudoClass: RegExp, attribute: RegExp][] = [
  [/link|visited/, /^:link$/],
  [/^(lang|dir)$/, /^(lang|dir)$/],
  [
    /abled|checked|default|indeterminate|required|optional|valid|range|read-|placeholder|open|modal/,
    /^(:(?!link).*|disabled|checked|selected|required|readonly|contenteditable|placeholder|open|popover|type|pattern|min|max)$/,
  ],
];

export interface MarkupDifference {
  /** In each side's own spelling, what an element has on one side only: `.card`, `#top`, `[open]`, `div`. */
  names: Record<Side, Set<string>>;
  /** The properties in which two `style` attributes differ. */
  inlineProperties: Set<string>;
  /** Whether elements came, went or moved. */
  isReshaped: boolean;
  /** The paired elements whose own tag, classes or `style` differ, by their indexes before. */
  restyled: Set<number>;
}

/** Each name that a selector could ask for, by what it is with its value and in the old side's spelling. */
function namesOf({ tag, attributes }: PageElement, oldNames = new Map<string, string>()): Map<string, string> {
  const old = (name: string): string => oldNames.get(name) ?? name;
  const names = Object.entries(attributes).flatMap(([name, value]): [string, string][] => {
    if (name === 'class') return (value.match(/\S+/g) ?? []).map((each) => [`.${old(each)}`, `.${each}`]);
    if (name === 'id') return [[`#${old(value)}`, `#${value}`]];
    return [[`[${old(name)}]${oldNames.size > 0 ? withOldNames(value, oldNames) : value}`, `[${name}]`]];
  });
  return new Map([[tag, tag], ...names]);
}

function areWrittenAlike(first: PageElement, second: PageElement): boolean {
  const names = Object.keys(first.attributes);
  return (
    first.tag === second.tag &&
    names.length === Object.keys(second.attributes).length &&
    names.every((name) => first.attributes[name] === second.attributes[name])
  );
}

const declarationsIn = (style = ''): string[] =>
  style.split(';').flatMap((each) => each.replace(/\s*:\s*/, ':').trim() || []);

export function markupDifference(pair: PagePair, oldNames: Map<string, string>): MarkupDifference {
  const [names, inlineProperties, restyled] = [bySide(() => new Set<string>()), new Set<string>(), new Set<number>()];
  const newNames = newNamesOf(oldNames);
  function add(side: Side, name: string): void {
    const translations = side === 'before' ? newNames : oldNames;
    names[side].add(name);
    names[otherThan(side)].add(
      name.replace(/(?<=^[.#]).*|(?<=^\[).*(?=\]$)/s, (bare) => translations.get(bare) ?? bare),
    );
  }
  const addAll = (side: Side, index: number): void => {
    for (const name of namesOf(pair[side].elements[index] as PageElement).values()) add(side, name);
  };

  for (const index of pair.paired) {
    const elements = bySide((side) => pair[side].elements[elementsOf(pair, index)[side]] as PageElement);
    if (oldNames.size === 0 && areWrittenAlike(elements.before, elements.after)) continue;
    const own = { before: namesOf(elements.before), after: namesOf(elements.after, oldNames) };
    for (const side of SIDES) {
      const other = otherThan(side);
      const lost = [...own[side]].flatMap(([meaning, name]) => (own[other].has(meaning) ? [] : name));
      for (const name of lost) add(side, name);
      if (lost.some((name) => name === '[style]' || !name.startsWith('['))) restyled.add(index);
      if (!lost.includes('[style]')) continue;
      const kept = new Set(declarationsIn(elements[other].attributes.style));
      for (const each of declarationsIn(elements[side].attributes.style))
        if (!kept.has(each)) inlineProperties.add(each.replace(/:.*/s, ''));
    }
  }
  // What moved has other ancestors.
  for (const side of SIDES) {
    const above = new Set(pair.moved.map((index) => elementsOf(pair, index)[side]));
    for (const index of above) {
      addAll(side, index);
      above.add(Math.max(pair[side].elements[index]?.parent ?? 0, 0));
    }
  }
  return {
    names,
    inlineProperties,
    restyled,
    isReshaped: pair.partners.includes(-1) || pair.added.length + pair.moved.length > 0,
  };
}

/** Gives what tells whether a rule of one side asks for something that differs. */
export function markupTest(names: Set<string>): (subject: Subject) => boolean {
  const [classes, ids, attributes] = ['.', '#', '['].map((sign) => [...names].filter((name) => name.startsWith(sign)));
  function isAffected({ kind, name, argument = '' }: Part): boolean {
    if (kind === 'class' || kind === 'id') return names.has((kind === 'class' ? '.' : '#') + name);
    if (kind === 'tag') return names.has(name);
    if (kind === 'pseudo-element') return name === 'part' && names.has('[part]');
    if (kind === 'attribute') {
      const values = name === 'class' ? classes : name === 'id' ? ids : undefined;
      return values ? values.some((each) => each.includes(argument.trim())) : names.has(`[${name}]`);
    }
    const asked = ASKS_ATTRIBUTES.find(([pseudoClass]) => pseudoClass.test(name))?.[1];
    return asked !== undefined && (attributes ?? []).some((each) => asked.test(each.slice(1, -1)));
  }
  return ({ resolved, atRules }) =>
    resolved !== undefined &&
    names.size > 0 &&
    (atRules.some((atRule) => atRule.startsWith('@scope')) ||
      [...partsOf(resolved.selector)].some(([part]) => isAffected(part)));
}
