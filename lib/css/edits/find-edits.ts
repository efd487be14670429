// Finds the rules that were added, removed, edited or reordered between two versions of some CSS.
import type { ListedEdit } from '../../contracts/results/change.ts';
import { familyOf, isResetByAll, overlap, rankOf } from './cascade.ts';
import type { Declaration, Subject } from './declarations.ts';

export interface Edit {
  subject: Subject;
  kind: ListedEdit['edit'];
  /** The properties concerned, as declared. */
  properties: string[];
  /** For a rule that was only edited, its old and its new declarations as written. */
  versions?: [property: string, value: string][][];
}

export function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

/** Of equal declarations only the last has any effect, so only that is kept. */
function distinct(declarations: Declaration[]): Map<string, Declaration> {
  const kept = new Map<string, Declaration>();
  for (const declaration of declarations) {
    if (declaration.property === '@layer') continue;
    const key = `${declaration.subject.key}\0${declaration.property}\0${declaration.value}`;
    kept.delete(key);
    kept.set(key, declaration);
  }
  return kept;
}

interface Kept extends Declaration {
  oldIndex: number;
}

/** The lists within which order can decide a value: those of one rank and one family, with that rank's `all`. */
function* rivalsIn(kept: Kept[]): Generator<Kept[]> {
  for (const ranked of groupBy(kept, ({ subject }) => rankOf(subject)).values()) {
    const hasAll = ranked.some(({ property }) => property === 'all');
    for (const [family, members] of groupBy(ranked, ({ property }) => familyOf(property))) {
      const joined = hasAll && isResetByAll(family) ? new Set(members) : undefined;
      yield joined ? ranked.filter((each) => each.property === 'all' || joined.has(each)) : members;
    }
  }
}

/** `kept` is in the new order. Gives both sides of each pair that traded places and competes for a value. */
function reordered(kept: Kept[]): Set<Declaration> {
  const found = new Set<Declaration>();
  if (kept.every(({ oldIndex }, index) => oldIndex > (kept[index - 1]?.oldIndex ?? -1))) return found;
  for (const rivals of rivalsIn(kept)) {
    // An insertion sort passes exactly the pairs that are out of order.
    const sorted: Kept[] = [];
    for (const next of rivals) {
      const place = sorted.findLastIndex(({ oldIndex }) => oldIndex < next.oldIndex) + 1;
      for (const passed of sorted.slice(place)) {
        if (found.has(passed) && found.has(next)) continue;
        const isSame = passed.property === next.property && passed.value === next.value;
        if (!isSame && overlap(passed.property, next.property)) found.add(passed).add(next);
      }
      sorted.splice(place, 0, next);
    }
  }
  return found;
}

/** Each layer where it is first named, which fixes its rank. */
function layerOrder(declarations: Declaration[]): string[] {
  const names = declarations.flatMap(({ property, subject: { atRules, selector } }) => {
    const path = atRules.filter((text) => text.startsWith('@layer')).map((text) => text.slice('@layer'.length).trim());
    const own = property === '@layer' ? selector.slice('@layer'.length).split(',') : [];
    return [path.join('.'), ...own.map((name) => [...path, name.trim()].join('.'))];
  });
  return [...new Set(names)].filter(Boolean);
}

/** The declarations in the layers that changed their rank. */
function inReorderedLayers(before: Declaration[], after: Declaration[]): Declaration[] {
  const [oldOrder, newOrder] = [layerOrder(before), layerOrder(after)];
  const stayed = oldOrder.filter((name) => newOrder.includes(name));
  const moved = newOrder.filter((name) => oldOrder.includes(name)).filter((name, index) => name !== stayed[index]);
  if (moved.length === 0) return [];
  return after.filter((declaration) => {
    const [layer = ''] = declaration.property === '@layer' ? [] : layerOrder([declaration]);
    return moved.some((name) => `${layer}.`.startsWith(`${name}.`));
  });
}

/** Both lists are in the order of the cascade. There is one edit for each selector under its at-rules. */
export function findEdits(before: Declaration[], after: Declaration[]): Edit[] {
  const [old, current] = [distinct(before), distinct(after)];
  const oldIndexes = new Map([...old.keys()].map((key, index) => [key, index]));
  const added: Declaration[] = [];
  const kept: Kept[] = [];
  for (const [key, declaration] of current) {
    const oldIndex = oldIndexes.get(key);
    if (oldIndex === undefined) added.push(declaration);
    else kept.push({ ...declaration, oldIndex });
  }
  const removed = [...old].flatMap(([key, declaration]) => (current.has(key) ? [] : [declaration]));
  const moved = [...reordered(kept), ...inReorderedLayers(before, after)];

  const keyOf = ({ subject }: Declaration): string => subject.key;
  const [oldKeys, newSubjects] = [
    new Set(before.map(keyOf)),
    new Map(after.map((each) => [keyOf(each), each.subject])),
  ];
  const editedKeys = new Set([...added, ...removed].map(keyOf));
  const [addedKeys, movedKeys] = [new Set(added.map(keyOf)), new Set(moved.map(keyOf))];
  const sides = [before, after].map((side) =>
    groupBy(
      side.filter((each) => editedKeys.has(keyOf(each))),
      keyOf,
    ),
  );
  const versionsOf = (key: string): Edit['versions'] =>
    movedKeys.has(key)
      ? undefined
      : sides.map((side) => (side.get(key) ?? []).map(({ property, text }) => [property, text]));
  return [...groupBy([...added, ...removed, ...moved], keyOf)].map(([key, declarations]) => {
    const { subject } = declarations[0] as Declaration;
    const properties = [...new Set(declarations.map(({ property }) => property))];
    if (!newSubjects.has(key)) return { subject, kind: 'removed', properties };
    if (!oldKeys.has(key)) return { subject, kind: 'added', properties };
    if (!editedKeys.has(key)) return { subject, kind: 'reordered', properties };
    return {
      subject: addedKeys.has(key) ? subject : (newSubjects.get(key) ?? subject),
      kind: 'edited',
      properties,
      versions: versionsOf(key),
    };
  });
}
