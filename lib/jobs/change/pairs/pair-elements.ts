// Pairs the elements of two versions of a page by their place and content. Pure, and about linear.
//
//     before               after
//     ul                   ul
//                            li "new"       added
//       li "tea"             li "tea"       the same content
//       li "cake"            li "pie"       the same tag in the same gap
//     p "Hello"            div              added: a wrapper, since what it holds was there before
//                            h2 "Hello"     the same words under another tag
//
// It works from the roots down. The children of each pair are aligned by ever weaker likeness, and each likeness only
// within the gaps that the stronger ones left. What is left over in the end may have moved to another parent.
import { groupBy } from '../../../collections/maps.ts';
import { type IndexedTree, indexTrees, type TreeElement } from './element-tree.ts';
import { countBelow, gapsBetween, type Keys, longestRising, type Match, matchEnds, matchInTurn } from './sequences.ts';

/** How many of a subtree's texts are asked where it went. */
const MAX_VOTES = 16;

export interface Pairing {
  /** For each element before, its index after, or -1 if it was removed. */
  partners: number[];
  /** Indexes after. */
  added: number[];
  /** The indexes before of those that now have another parent, or another place among their siblings. */
  moved: number[];
}

type Gap = [before: number[], after: number[]];
type Matcher = (...gap: Gap) => Match[];

class Aligner {
  readonly partners: number[];
  readonly origins: number[];
  readonly #old: IndexedTree;
  readonly #new: IndexedTree;
  /** The elements with a text or label that both sides have equally often, and so are likely the same. */
  readonly #twins: Match[];
  readonly #unaligned: Match[] = [];

  constructor(before: TreeElement[], after: TreeElement[]) {
    [this.#old, this.#new] = indexTrees(before, after);
    [this.partners, this.origins] = [before.map(() => -1), after.map(() => -1)];
    const ownContent = this.#keys(({ own }, at) => (own[at] === -1 ? undefined : own[at]));
    this.#twins = matchInTurn([...before.keys()], [...after.keys()], ownContent, true);
  }

  pairAll(): void {
    this.#pair([[0, 0]]);
    this.#descend();
    // In document order, so that a subtree that moved is paired as a whole before any of its parts.
    const [removed, added] = this.#unpaired([...this.partners.keys()], [...this.origins.keys()]);
    const free = groupBy(added.reverse(), (at) => `${this.#new.contents[at]}`);
    for (const old of removed) {
      const isTelling = this.#old.own[old] !== -1 || (this.#old.children[old]?.length ?? 0) > 0;
      const alike = (isTelling && this.partners[old] === -1 && free.get(`${this.#old.contents[old]}`)) || [];
      while (alike.length > 0 && this.origins[alike.at(-1) as number] !== -1) alike.pop();
      this.#pair(alike.slice(-1).map((current) => [old, current]));
      this.#descend();
    }
  }

  #keys(keyOf: (tree: IndexedTree, at: number) => number | string | undefined): Keys {
    return [(at) => keyOf(this.#old, at), (at) => keyOf(this.#new, at)];
  }

  #unpaired(before: number[], after: number[]): Gap {
    return [before.filter((at) => this.partners[at] === -1), after.filter((at) => this.origins[at] === -1)];
  }

  #pair(matches: Match[]): void {
    for (const [old, current] of matches) {
      [this.partners[old], this.origins[current]] = [current, old];
      this.#unaligned.push([old, current]);
    }
  }

  #descend(): void {
    for (let next = this.#unaligned.pop(); next; next = this.#unaligned.pop()) {
      const [before, after] = this.#unpaired(this.#old.children[next[0]] ?? [], this.#new.children[next[1]] ?? []);
      if (before.length > 0 && after.length > 0) this.#align(before, after);
    }
  }

  /** Pairs the matches that keep their order, and gives the gaps between them. */
  #narrow(gaps: Gap[], match: Matcher): Gap[] {
    return gaps.flatMap((gap) => {
      const [before, after] = this.#unpaired(...gap);
      const inOrder = longestRising(match(before, after), ([, current]) => current);
      this.#pair(inOrder);
      return gapsBetween(before, after, inOrder);
    });
  }

  #narrowBy(gaps: Gap[], keys: Keys, isWanted: (...gap: Gap) => boolean = () => true): Gap[] {
    const matchers: Matcher[] = [
      (...gap) => matchInTurn(...gap, keys, true),
      (...gap) => matchEnds(...gap, keys),
      (...gap) => matchInTurn(...gap, keys),
    ];
    const narrowed = (gap: Gap): Gap[] => matchers.reduce((left, match) => this.#narrow(left, match), [gap]);
    return gaps.flatMap((gap) => (isWanted(...gap) ? narrowed(gap) : [gap]));
  }

  /** The same tags in the same places, and no sign that items have shifted: a table with other figures, say. */
  #isInStep(before: number[], after: number[]): boolean {
    const [old, current] = [this.#old, this.#new];
    if (before.length !== after.length) return false;
    if (before.some((at, turn) => old.shapes[at] !== current.shapes[after[turn] as number])) return false;
    const differing = [...before.keys()].filter(
      (turn) => old.contents[before[turn] as number] !== current.contents[after[turn] as number],
    );
    const elsewhere = matchInTurn(
      differing.map((turn) => before[turn] as number),
      differing.map((turn) => after[turn] as number),
      this.#keys(({ contents }, at) => contents[at]),
    );
    return elsewhere.length * 2 < Math.max(differing.length, 1);
  }

  #align(before: number[], after: number[]): void {
    if (this.#isInStep(before, after)) return this.#pair(before.map((at, turn) => [at, after[turn] as number]));
    // Where none came or went, going by looks would take restyled items for shifted ones.
    const isUneven = (old: number[], current: number[]): boolean => old.length !== current.length;
    const tagOf = ({ elements }: IndexedTree, at: number): string => elements[at]?.tag ?? '';
    const contents = this.#keys((tree, at) => tree.contents[at]);
    let gaps: Gap[] = [[before, after]];
    gaps = this.#narrow(gaps, (...gap) => matchInTurn(...gap, contents, true));
    gaps = this.#narrowBy(
      gaps,
      this.#keys((tree, at) => tree.contentsAndLooks[at]),
      isUneven,
    );
    gaps = this.#narrowBy(gaps, contents);
    this.#pair(matchInTurn(...this.#unpaired(before, after), contents));

    const { matches, unwrapped } = this.#followTwins(...this.#unpaired(before, after));
    if (unwrapped) return this.#align(...unwrapped);
    gaps = this.#narrow(gaps, (old, current) => {
      const [first = 0, last = -1] = [current[0], current.at(-1)];
      return old.flatMap((at): Match[] => {
        const found = matches.get(at) ?? -1;
        return found >= first && found <= last ? [[at, found]] : [];
      });
    });
    this.#pair([...matches].filter(([old]) => this.partners[old] === -1));

    gaps = this.#narrowBy(
      gaps,
      this.#keys((tree, at) => (tree.own[at] === -1 ? `${tagOf(tree, at)} ${tree.elements[at]?.look}` : tree.own[at])),
      isUneven,
    );
    gaps = this.#narrowBy(
      gaps,
      this.#keys((tree, at) => `${tree.shapes[at]} ${tree.elements[at]?.look}`),
      isUneven,
    );
    gaps = this.#narrowBy(gaps, this.#keys(tagOf));
    this.#narrowBy(
      gaps,
      this.#keys(({ words }, at) => words[at]),
    );
  }

  /** Some of the twins in a subtree, at even steps. */
  #twinsIn(old: number): Match[] {
    const [from, to] = [old, this.#old.ends[old] ?? 0].map((limit) =>
      countBelow(this.#twins, limit, ([at]) => at),
    ) as Match;
    const count = Math.min(to - from, MAX_VOTES);
    return Array.from({ length: count }, (_, n) => this.#twins[from + Math.floor((n * (to - from)) / count)] as Match);
  }

  /**
   * Finds where the texts of each subtree went. If that shows wrappers, it gives both lists again, with the children of
   * each wrapper in its place.
   */
  #followTwins(before: number[], after: number[]): { matches: Map<number, number>; unwrapped?: Gap } {
    const holderOf = (at: number): number => {
      const holder = after[countBelow(after, at + 1, (each) => each) - 1] ?? -1;
      return at < (this.#new.ends[holder] ?? 0) ? holder : -1;
    };
    const votes = before
      .flatMap((old) => {
        const all = this.#twinsIn(old);
        return [...groupBy(all, ([, at]) => `${holderOf(at)}`)].flatMap(([holder, twins]) => {
          const current = Number(holder);
          const keepsTag = this.#old.elements[old]?.tag === this.#new.elements[current]?.tag;
          const isLikely = current !== -1 && (keepsTag || twins.length * 2 > all.length);
          return isLikely ? [{ old, current, twins, weight: twins.length + Number(keepsTag) / 2 }] : [];
        });
      })
      .sort((a, b) => b.weight - a.weight);
    const [matches, taken] = [new Map<number, number>(), new Set<number>()];
    const wrappers = [new Set<number>(), new Set<number>()] as const;
    for (const { old, current, twins } of votes) {
      if (matches.has(old) || taken.has(current) || wrappers[0].has(old) || wrappers[1].has(current)) continue;
      const side = this.#sideWithWrapper([old, current], twins[0] as Match);
      if (side !== undefined) wrappers[side].add(side === 0 ? old : current);
      else {
        matches.set(old, current);
        taken.add(current);
      }
    }
    if (wrappers[0].size + wrappers[1].size === 0) return { matches };
    const unwrapped = this.#unpaired(
      before.flatMap((at) => (wrappers[0].has(at) ? (this.#old.children[at] ?? []) : at)),
      after.flatMap((at) => (wrappers[1].has(at) ? (this.#new.children[at] ?? []) : at)),
    );
    return { matches, unwrapped };
  }

  /** One of the two is a wrapper if an element between it and the twin is more like the other than it is itself. */
  #sideWithWrapper(tops: Match, twins: Match): 0 | 1 | undefined {
    const [old, current] = [this.#old, this.#new];
    const heightGap = ([a, b]: Match): number =>
      (old.depths[twins[0]] ?? 0) - (old.depths[a] ?? 0) - (current.depths[twins[1]] ?? 0) + (current.depths[b] ?? 0);
    const likeness = ([a, b]: Match): number =>
      3 * Number(old.elements[a]?.tag === current.elements[b]?.tag) +
      2 * Number(old.own[a] === current.own[b]) +
      Number(old.elements[a]?.look === current.elements[b]?.look) +
      Number(heightGap([a, b]) === 0) / 2 +
      Number(old.children[a]?.length === current.children[b]?.length) / 4;
    if (heightGap(tops) === 0) return undefined;
    const side = heightGap(tops) > 0 ? 0 : 1;
    const { elements } = side === 0 ? old : current;
    for (let at = twins[side]; at > tops[side]; at = elements[at]?.parent ?? -1)
      if (likeness(side === 0 ? [at, tops[1]] : [tops[0], at]) > likeness(tops)) return side;
    return undefined;
  }
}

/** For each element, the nearest paired one above it. So a new wrapper moves nothing. */
function pairedAncestors(elements: TreeElement[], partners: number[]): number[] {
  const ancestors: number[] = [];
  for (const { parent } of elements) ancestors.push(partners[parent] === -1 ? (ancestors[parent] ?? -1) : parent);
  return ancestors;
}

export function pairElements(before: TreeElement[], after: TreeElement[]): Pairing {
  const staysPut = ({ parent, tag, text, label }: TreeElement, at: number): boolean =>
    parent === after[at]?.parent && tag === after[at].tag && text === after[at].text && label === after[at].label;
  if (before.length === after.length && before.every(staysPut))
    return { partners: [...before.keys()], added: [], moved: [] };
  const aligner = new Aligner(before, after);
  if (before.length > 0 && after.length > 0) aligner.pairAll();
  const { partners, origins } = aligner;
  const [oldAbove, newAbove] = [pairedAncestors(before, partners), pairedAncestors(after, origins)];
  const partnerOf = (at: number | undefined): number => partners[at ?? -1] ?? -1;
  const paired = [...partners.keys()].filter((at) => partnerOf(at) !== -1);
  const keptParent = paired.filter((at) => partnerOf(oldAbove[at]) === newAbove[partnerOf(at)]);
  const families = groupBy(keptParent, (at) => `${oldAbove[at]}`);
  const stayed = new Set([...families.values()].flatMap((siblings) => longestRising(siblings, partnerOf)));
  return {
    partners,
    added: [...origins.keys()].filter((at) => origins[at] === -1),
    moved: paired.filter((at) => !stayed.has(at)),
  };
}
