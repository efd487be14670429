// The pages check the sources. A styled class that a page has, and that no source or script writes, shows that something
// else makes markup: a library, a plugin or a database. It will make more than was seen, so the class's kin are kept.
//
// With `.code .k` and `.pager-next` in use, and `k` and `pager-next` unexplained, these are kin:
//
//     .pager-gap, .pager     the same first word
//     .code .nf              the same place in a selector
//     .pager-next .arrow     on or inside an element of theirs
import type { Verdict } from '../contracts/results/verdict.ts';
import { hasItsNames, nameKey } from '../css/names.ts';
import { partsOf, type Selector } from '../css/selector.ts';
import type { ClassTally } from './class-tally.ts';
import type { MergedSelector, Pass, SourcedSite, Writes } from './pass.ts';
import { writtenClasses } from '../css/class-names.ts';

const KIN_TEXT = '(akin to a class that no source writes: .';

export function isUnexplained(
  name: string,
  { count, scripted }: Pick<ClassTally, 'count' | 'scripted'>,
  writes: Writes,
): boolean {
  return count > 0 && !scripted && !writes('class', name.toLowerCase());
}

/** For a judgement of whole stylesheets, which knows all classes, keyed by `.name`, and which of them are styled. */
export function sourcedSiteOf(classes: Record<string, ClassTally>, selectors: string[], writes: Writes): SourcedSite {
  const all = Object.entries(classes).map(([key, tally]) => ({ name: key.slice(1), ...tally }));
  const unexplained = all.flatMap((each) => (isUnexplained(each.name, each, writes) ? [each.name] : []));
  const styled = new Set(unexplained.length > 0 ? selectors.flatMap(writtenClasses) : []);
  return {
    writes,
    unexplained: unexplained.filter((name) => styled.has(name)).sort(),
    atHand: all.flatMap((each) =>
      each.count > 0 || each.isPossible || each.isGuessed ? [nameKey('class', each.name)] : [],
    ),
  };
}

export const isKeptAsKin = ({ evidence }: Verdict): boolean => evidence?.text.startsWith(KIN_TEXT) === true;

/** `pager` for `pager-next`, `pager__next` and `PagerNext`. Names as short as a highlighter's tokens are one family. */
function familyOf(name: string): string {
  return /^[a-z][a-z\d]?$/.test(name)
    ? ''
    : (/[^-_]+?(?=[-_]|(?<=[a-z])[A-Z]|$)/.exec(name)?.[0] ?? name).toLowerCase();
}

interface Name {
  kind: 'class' | 'id';
  name: string;
  compound: number;
}

function namesOf(selector: Selector): Name[] {
  return selector.flatMap((each, compound) =>
    [...partsOf([each])].flatMap(([{ kind, name }, isNegated]) =>
      !isNegated && (kind === 'class' || kind === 'id') ? [{ kind, name, compound }] : [],
    ),
  );
}

/** What stands before a name in its selector. It is empty for the first, which has no place to share. */
function placeOf(names: Name[], index: number): string {
  const step = ({ kind, name, compound }: Name): string =>
    `${nameKey(kind, name)} ${(names[index]?.compound ?? 0) - compound}`;
  return names.slice(0, index).map(step).join();
}

const selectorsOf = ({ members }: MergedSelector): Selector[] =>
  members().flatMap((member) => (typeof member === 'object' ? [member.selector] : []));

export const unexplainedClasses: Pass = ({ sourced }, selectors) => {
  const unexplained = new Set(sourced?.unexplained);
  if (!sourced || unexplained.size === 0) return ({ verdict }) => verdict;

  // Each family and place has the first unexplained class that was found in it.
  const families = new Map([...unexplained].toReversed().map((name) => [familyOf(name), name]));
  const places = new Map<string, string>();
  const atHand = new Set(sourced.atHand);
  for (const selector of selectors) {
    const isUsed = selector.verdict.status === 'used';
    for (const names of selectorsOf(selector).map(namesOf)) {
      for (const [index, { kind, name }] of names.entries()) {
        if (isUsed) atHand.add(nameKey(kind, name));
        if (kind !== 'class' || !unexplained.has(name)) continue;
        if (isUsed && index > 0 && !places.has(placeOf(names, index))) places.set(placeOf(names, index), name);
      }
    }
  }

  /** The unexplained class whose maker could let the selector match. */
  function witnessFor(selector: Selector): string | undefined {
    const names = namesOf(selector);
    // What a source writes is the project's own, whatever its first word.
    const witnesses = names.map(({ kind, name }, index) =>
      kind === 'class' && !sourced?.writes(kind, name.toLowerCase())
        ? (families.get(familyOf(name)) ?? places.get(placeOf(names, index)))
        : undefined,
    );
    const first = witnesses.findIndex((witness) => witness !== undefined);
    const from = names[first]?.compound;
    if (from === undefined) return undefined;
    const made = new Set(names.flatMap(({ kind, name, compound }) => (compound >= from ? [nameKey(kind, name)] : [])));
    const isPresent: Writes = (kind, name) =>
      made.has(nameKey(kind, name)) || atHand.has(nameKey(kind, name)) || sourced?.writes(kind, name) === true;
    return hasItsNames(selector, isPresent) ? witnesses[first] : undefined;
  }

  return (selector) => {
    const { verdict, pageUrl } = selector;
    const witness = verdict.status === 'unused' ? selectorsOf(selector).map(witnessFor).find(Boolean) : undefined;
    if (witness === undefined) return verdict;
    const evidence = { file: pageUrl, line: 1, text: `${KIN_TEXT}${witness})`, strength: 'guess' } as const;
    return { ...verdict, status: 'possible', reason: 'source', evidence };
  };
};
