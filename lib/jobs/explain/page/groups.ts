// Sorts a frame's matches into groups that the same rules may apply to. Pure.
import { append } from '../../../collections/maps.ts';
import type { Declaration } from '../../../css/edits/declarations.ts';
import { dependsOnBox } from '../../../css/no-effect/rules.ts';
import { pseudoElementIn } from '../../../css/states/selector-ways.ts';
import type { FrameMap } from '../../../page/states/frame-map.ts';
import type { Match } from '../in-page/matched-elements.ts';
import type { TracedGroup } from '../in-page/tracing.ts';
import type { Findings } from './fates.ts';
import type { Entry, Rule } from './rules.ts';
import { slotsByFlow } from './slots.ts';
import type { Tracers } from './tracers.ts';

/** A match, or one of its pseudo-elements, with what has become of each declaration on it so far. */
export interface Member {
  match: Match;
  findings: Map<Entry, Findings>;
}

export interface Group {
  members: Member[];
  selectorIndex: number;
  pseudoElement: string;
  rules: Rule[];
  /** Those of the `style` attribute. */
  ownEntries: Entry[];
  slots: string[];
  /** The slots whose values a child takes by `inherit`. They may act there. */
  inherited: Set<string>;
}

export const passesValueDown = ({ subject, property, text }: Declaration): boolean =>
  /\binherit\b/i.test(text) &&
  subject.resolved !== undefined &&
  (property === 'all' || slotsByFlow(property).flat().some(dependsOnBox));

/** By element. The map must have learnt the `heirs`. */
function inheritedSlots(heirs: Declaration[], map: FrameMap): Map<number, string[]> {
  const slots = new Map<number, string[]>();
  for (const { subject, property } of heirs) {
    const isOfPseudoElement = pseudoElementIn(subject) !== '';
    const parents = [...map.elementsOf(subject)].map((each) => (isOfPseudoElement ? each : map.tree.parents[each]));
    for (const parent of new Set(parents))
      for (const slot of new Set(slotsByFlow(property).flat())) append(slots, parent ?? -1, slot);
  }
  return slots;
}

export interface GroupSources {
  rules: Rule[];
  entriesOfStyle: Map<string, Entry[]>;
  heirs: Declaration[];
  map: FrameMap;
  tracers: Tracers;
}

export function groupMatches(matches: Match[], { rules, entriesOfStyle, heirs, map, tracers }: GroupSources): Group[] {
  const inheritedFrom = inheritedSlots(heirs, map);
  const ruleIndexes = new Map(matches.map(({ element }) => [element, [] as number[]]));
  for (const [index, { subject }] of rules.entries())
    for (const element of map.elementsOf(subject)) ruleIndexes.get(element)?.push(index);
  const groups = new Map<string, Group>();
  for (const match of matches) {
    const { element, selectorIndex, treeIndex, style, hasHeir } = match;
    const candidates = (ruleIndexes.get(element) ?? [])
      .map((index) => rules[index] as Rule)
      .filter(({ context, sheet }) => context !== 'same' || sheet.treeIndexes.includes(treeIndex));
    for (const pseudoElement of new Set(['', ...candidates.map((rule) => rule.pseudoElement)])) {
      const own = candidates.filter((rule) => rule.pseudoElement === pseudoElement);
      const ownEntries = (!pseudoElement && entriesOfStyle.get(style)) || [];
      const inherited = new Set(pseudoElement ? [] : hasHeir ? ['all'] : inheritedFrom.get(element));
      // How near a scope's root or a shadow tree is differs from one element to the next.
      const isAlone = own.some(({ context, subject }) => context !== 'same' || subject.resolved?.scopes.length);
      const ruleNames = own.map((rule) => tracers.ofRule(rule));
      const key = [selectorIndex, pseudoElement, ruleNames, [...inherited], isAlone && element, style].join(' ');
      if (!groups.has(key)) {
        const entries = [...own.flatMap((rule) => rule.entries), ...ownEntries];
        const slots = [...new Set(entries.flatMap((entry) => tracers.slotsOf(entry).flat()))];
        groups.set(key, { members: [], selectorIndex, pseudoElement, rules: own, ownEntries, slots, inherited });
      }
      groups.get(key)?.members.push({ match, findings: new Map() });
    }
  }
  return [...groups.values()].filter((group) => group.rules.length + group.ownEntries.length > 0);
}

export function tracedGroup(
  { members, selectorIndex, pseudoElement, rules, slots }: Group,
  tracers: Tracers,
): TracedGroup {
  return {
    elements: members.map(({ match }) => match.element),
    selectorIndex,
    pseudoElement,
    ruleTracers: rules.map((rule) => tracers.ofRule(rule)),
    slotTracers: slots.map((slot) => tracers.ofSlot(slot)),
    readsChildren: slots.includes('align-items'),
  };
}
