// Finds the rules that were added, removed, edited or reordered between two versions of some CSS.
import { groupBy } from '../../collections/maps.ts';
import type { ListedEdit } from '../../contracts/results/change.ts';
import { takingTurns } from '../take-turns.ts';
import { conditionalLayerChange, type Kept, type Ranked, ranked, reordered } from './cascade-order.ts';
import { type Declaration, keyframesNameOf, keyOfAtRules, type Subject } from './declarations.ts';

export interface Edit {
  subject: Subject;
  kind: ListedEdit['edit'];
  /** Those of its declarations that differ or moved. */
  properties: string[];
}

const keyOf = ({ subject }: Declaration): string => subject.key;

/** A `@-webkit-keyframes` does nothing beside the `@keyframes` of its name. */
function withoutPrefixedTwins(declarations: Declaration[]): Declaration[] {
  const placeOf = ({ subject }: Declaration): string => `${keyOfAtRules(subject.atRules)} ${keyframesNameOf(subject)}`;
  const standard = new Set(declarations.filter(({ property }) => property === '@keyframes').map(placeOf));
  return declarations.filter((each) => each.property !== '@-webkit-keyframes' || !standard.has(placeOf(each)));
}

/** Of the declarations of one selector and property, only the highest has any effect. Definitions may add up. */
function effective(declarations: Declaration[]): Map<string, Ranked> {
  const highest = new Map<string, Ranked>();
  for (const each of ranked(withoutPrefixedTwins(declarations))) {
    const { subject, property, value, isImportant } = each.declaration;
    const addsUp = (property.startsWith('@') && !property.endsWith('keyframes')) || value.includes('revert-');
    const key = `${subject.key}\0${property}\0${isImportant}\0${addsUp ? value : ''}`;
    if (each.layerRank >= (highest.get(key)?.layerRank ?? -Infinity)) highest.set(key, each);
  }
  return highest;
}

function hasMoved(kept: Kept[]): boolean {
  const inNewOrder = kept.toSorted((a, b) => a.after.index - b.after.index);
  return inNewOrder.some(
    ({ before, after }, at) =>
      before.layerRank !== after.layerRank || before.index < (inNewOrder[at - 1]?.before.index ?? -1),
  );
}

/** Both lists are in the order of the cascade. There is one edit for each selector under its at-rules. */
export async function findEdits(before: Declaration[], after: Declaration[], signal?: AbortSignal): Promise<Edit[]> {
  const pause = takingTurns(signal);
  const old = effective(before);
  await pause();
  const current = effective(after);
  await pause();
  const added: Declaration[] = [];
  const kept: Kept[] = [];
  for (const [key, each] of current) {
    const was = old.get(key);
    if (was?.declaration.value !== each.declaration.value) added.push(each.declaration);
    else kept.push({ before: was, after: each });
  }
  const removed = [...old].flatMap(([key, { declaration }]) => (current.has(key) ? [] : [declaration]));
  const moved = [
    ...(hasMoved(kept) ? await reordered(kept, pause) : []),
    conditionalLayerChange(before, after) ?? [],
  ].flat();

  const [oldKeys, newSubjects] = [
    new Set(before.map(keyOf)),
    new Map(after.map((each) => [keyOf(each), each.subject])),
  ];
  const [addedKeys, removedKeys] = [new Set(added.map(keyOf)), new Set(removed.map(keyOf))];
  return [...groupBy([...added, ...removed, ...moved], keyOf)].map(([key, declarations]) => {
    const { subject } = declarations[0] as Declaration;
    const properties = [...new Set(declarations.map(({ property }) => property))];
    const newSubject = newSubjects.get(key);
    if (!newSubject) return { subject, kind: 'removed', properties };
    if (!oldKeys.has(key)) return { subject, kind: 'added', properties };
    if (addedKeys.has(key)) return { subject, kind: 'edited', properties };
    return removedKeys.has(key)
      ? { subject: newSubject, kind: 'edited', properties }
      : { subject, kind: 'reordered', properties };
  });
}

/**
 * The edits to what only another browser takes: a new value for `::-moz-range-thumb`, say. They cannot be tried, so
 * they have no `resolved`. What only one side has is left out, since builds add and drop prefixes as they please.
 */
export function findRejectedEdits(before: Declaration[], after: Declaration[]): Edit[] {
  const byProperty = (side: Declaration[]): Map<string, Declaration[]> =>
    groupBy(side, (each) => `${keyOf(each)}\0${each.property}`);
  const old = byProperty(before);
  const edited = [...byProperty(after)].flatMap(([key, versions]) => {
    const [oldValues, last] = [old.get(key)?.map(({ value }) => value), versions.at(-1) as Declaration];
    return oldValues && !oldValues.includes(last.value) ? [last] : [];
  });
  return [...groupBy(edited, keyOf)].map(([key, declarations]) => ({
    subject: { ...(declarations[0] as Declaration).subject, key: `rejected ${key}`, resolved: undefined },
    kind: 'edited',
    properties: declarations.map(({ property }) => property),
  }));
}
