// Puts the twins of `page/tracers.ts` into the page, and reads from them what applies and wins in each state.
import { read, type Tree } from '../../../browser/in-page/dom/trees.ts';
import { adoptedBy } from '../../../browser/in-page/matching/stylesheets.ts';
import type { Box } from '../../../css/no-effect/rules.ts';
import { canHave } from '../../../page/cascades/in-page/pseudo-elements.ts';
import { parentOfOwner, treesAt } from '../../../page/cascades/in-page/stylesheet-copies.ts';
import { currentMatches } from '../../../page/gather/in-page/matches.ts';
import { numberedElements } from '../../../page/states/in-page/numbering.ts';
import { endTransitions } from '../../../page/states/in-page/staging.ts';
import { boxOf, flowOf } from './boxes.ts';

export interface TracerSheet {
  text: string;
  treeIndexes: number[];
  ownerIndex: number;
}

/** The names of a slot's tracers, for each flow. `under` names what `revert-layer` leaves. */
export interface SlotTracers {
  top: string[];
  under?: string[];
}

/** Matches that the same rules may apply to. Where the same of those do, the same declarations win. */
export interface TracedGroup {
  elements: number[];
  selectorIndex: number;
  pseudoElement: string;
  ruleTracers: string[];
  slotTracers: SlotTracers[];
  readsChildren: boolean;
}

/** What some elements of a group show in one state. */
export interface Reading {
  groupIndex: number;
  /** Indexes into the group's. Only those that have not shown this before. */
  members: number[];
  /** Indexes into the group's rules. */
  applying: number[];
  flow: number;
  box: Box;
  /** For each of the group's slots, the index of the entry that wins, or -1. */
  tops: number[];
  unders: number[];
}

let adopted: { tree: Tree; sheet: CSSStyleSheet }[] = [];
let groups: (TracedGroup & { shown: Map<string, Set<number>> })[] = [];

/** Picks out one element of its tree. */
function placeSelectorOf(element: Element): string {
  const parent = read(Node, element, 'parentElement');
  let place = 1;
  for (let before: Element | null = element; (before = read(Element, before, 'previousElementSibling'));) place++;
  return `${parent ? `${placeSelectorOf(parent)}>` : ':where(:root,:host>*)'}:nth-child(${place})`;
}

export function startTracing(twins: TracerSheet[], traced: TracedGroup[]): void {
  groups = traced.map((group) => ({ ...group, shown: new Map() }));
  for (const { text, treeIndexes, ownerIndex } of twins) {
    const [sheet, scopeRoot] = [new CSSStyleSheet(), parentOfOwner(ownerIndex)];
    // A twin has no element, whose parent a `@scope` without a prelude would start at.
    const rooted = (start: string): string => (scopeRoot ? `${start} (${placeSelectorOf(scopeRoot)})` : start);
    sheet.replaceSync(text.replace(/(?<=^|\{)@scope(?=$| to\b)/gm, rooted));
    for (const tree of treesAt(treeIndexes)) {
      tree.adoptedStyleSheets.push(sheet);
      adopted.push({ tree, sheet });
    }
  }
}

export function stopTracing(): void {
  const sheets = new Set(adopted.map(({ sheet }) => sheet));
  for (const tree of new Set(adopted.map((each) => each.tree)))
    tree.adoptedStyleSheets = adoptedBy(tree).filter((sheet) => !sheets.has(sheet));
  [adopted, groups] = [[], []];
}

function winnersIn(style: CSSStyleDeclaration, tracers: SlotTracers[], flow: number): Pick<Reading, 'tops' | 'unders'> {
  const valueOf = (names: string[] | undefined): number => Number(style.getPropertyValue(names?.[flow] ?? '') || -1);
  return { tops: tracers.map(({ top }) => valueOf(top)), unders: tracers.map(({ under }) => valueOf(under)) };
}

/** What is new in this state. An element that the state has made no match of is passed over. */
export function readTracers(): Reading[] {
  endTransitions();
  const matches = currentMatches().map((elements) => new Set(elements));
  return groups.flatMap(({ elements, selectorIndex, pseudoElement, shown, ...group }, groupIndex) => {
    const readings = new Map<string, Reading>();
    for (const [member, number] of elements.entries()) {
      const element = numberedElements()[number];
      if (!element || !matches[selectorIndex]?.has(element) || !canHave(element, pseudoElement)) continue;
      const style = getComputedStyle(element, pseudoElement);
      const applying = group.ruleTracers.flatMap((name, index) => (style.getPropertyValue(name) ? index : []));
      const [flow, box] = [flowOf(style), boxOf(element, pseudoElement, style, group.readsChildren)];
      const key = [applying, flow, Object.values(box)].join(' ');
      const members = shown.get(key) ?? new Set();
      if (members.has(member)) continue;
      shown.set(key, members.add(member));
      if (!readings.has(key))
        readings.set(key, {
          groupIndex,
          members: [],
          applying,
          flow,
          box,
          ...winnersIn(style, group.slotTracers, flow),
        });
      readings.get(key)?.members.push(member);
    }
    return [...readings.values()];
  });
}
