// Two builds give other hashes to the same names. This finds which new name stands for which old one:
//
//     old  ._card_vlob7_12 { animation: _spin_vlob7_1 }   .css-1x2y3z { top: 0 }
//     new  ._card_k3x9a_14 { animation: _spin_k3x9a_1 }   .css-9f8e7d { top: 0 }
//
// A name that a person changed, as `.modal` to `.dialog`, is never paired: a script may still use the old one.
import { differOnlyInHash, pairRehashed, withoutHashes } from '../hashed-names.ts';
import { partsOf } from '../selector.ts';
import type { Declaration, Subject } from './declarations.ts';
import { groupBy } from '../../collections/maps.ts';

/** Not the digits of a colour, a unit, or the end of a name with escapes. */
const NAME = /(?<![\w\\-])(?!(?<=#)[\da-f]{3,8}(?![\w-]))-*[a-zA-Z_][\w-]*/g;
/** Bounds the search among many names that are used alike. */
const MAX_CANDIDATES = 200;

interface Name {
  name: string;
  /** The declarations that have it, with `*` for every name that only one side has. */
  uses: Set<string>;
}

/** A value's other words, such as `translate3d`, are no names of the site's. */
function namesDefinedIn(declarations: Declaration[]): Set<string> {
  const names = new Set<string>();
  const add = (name: string): unknown => /^[\w-]+$/.test(name) && names.add(name);
  let last: Subject | undefined;
  for (const { subject, property } of declarations) {
    if (property.startsWith('--')) add(property);
    if (subject === last) continue;
    last = subject;
    if (!subject.resolved) add(/^@[\w-]+ ["']?(.*?)["']?$/.exec(subject.selector)?.[1] ?? '');
    for (const [{ kind, name }] of partsOf(subject.resolved?.selector ?? []))
      if (kind === 'class' || kind === 'id' || kind === 'attribute') add(name);
  }
  return names;
}

function withUses(names: string[], declarations: Declaration[]): Name[] {
  const usesOf = new Map(names.map((name) => [name, new Set<string>()]));
  for (const { subject, property, value } of declarations) {
    const found: Set<string>[] = [];
    const use = `${subject.key}\0${property}\0${value}`.replace(NAME, (name) => {
      const uses = usesOf.get(name);
      return uses && found.push(uses) ? '*' : name;
    });
    for (const [place, uses] of found.entries()) uses.add(`${place} ${use}`);
  }
  return [...usesOf].map(([name, uses]) => ({ name, uses }));
}

const sharedUseCount = (first: Name, second: Name): number =>
  [...first.uses].filter((use) => second.uses.has(use)).length;

/** By each name that only the new side has, the old name that it stands for. */
export function rehashedNames(before: Declaration[], after: Declaration[]): Map<string, string> {
  const [oldNames, newNames] = [namesDefinedIn(before), namesDefinedIn(after)];
  const [goneNames, addedNames] = [
    [...oldNames].filter((name) => !newNames.has(name)),
    [...newNames].filter((name) => !oldNames.has(name)),
  ];
  const pairs = new Map<string, string>();
  if (goneNames.length === 0 || addedNames.length === 0) return pairs;
  const [gone, added] = [new Set(withUses(goneNames, before)), new Set(withUses(addedNames, after))];

  function pairWithin(keyOf: (name: Name) => string): void {
    const oldByKey = groupBy(gone, keyOf);
    for (const current of added) {
      const candidates = oldByKey.get(keyOf(current)) ?? [];
      const fitting = candidates.slice(0, MAX_CANDIDATES).filter(({ name }) => differOnlyInHash(name, current.name));
      const counts = fitting.map((old) => sharedUseCount(old, current));
      const best = fitting[counts.indexOf(Math.max(...counts))];
      if (!best) continue;
      candidates.splice(candidates.indexOf(best), 1);
      pairs.set(current.name, best.name);
      gone.delete(best);
      added.delete(current);
    }
  }
  const stemOf = ({ name }: Name): string => withoutHashes(`.${name}`);
  const usesOf = ({ uses }: Name): string => [...uses].sort().join('\n');
  // The surest first: the same stem and rules, the same rules, the same stem, and a hash that reads like a word.
  for (const keyOf of [(name: Name): string => stemOf(name) + usesOf(name), usesOf, stemOf]) pairWithin(keyOf);
  const [restGone = [], restAdded = []] = [gone, added].map((names) => [...names].map(({ name }) => `.${name}`));
  for (const [current, old] of pairRehashed(restGone, restAdded)) pairs.set(current.slice(1), old.slice(1));
  return pairs;
}

/** The way back: by each old name, its new one. */
export const newNamesOf = (oldNames: Map<string, string>): Map<string, string> =>
  new Map([...oldNames].map(([current, old]) => [old, current]));

export function withOldNames(text: string, oldNames: Map<string, string>): string {
  return oldNames.size === 0 ? text : text.replace(NAME, (name) => oldNames.get(name) ?? name);
}
