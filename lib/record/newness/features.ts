// What a document shows to CSS, as counted features. A state is new if it has a feature more often than any before it.
//
//   <ul class=list>          counted:  each tag and class; each kind of element below each chain of ancestors
//     <li class=row>         present:  which kind follows which, next or later; which comes last, at an odd or even
//     <li class="row on">              place; which has text; each rule of a <style>
//
// So a third `li.row` only raises counts, and a clock's text changes nothing.
import type { StoredElement, StoredState } from '../../contracts/recording.ts';
import { attributeLikeness, classLikeness, rulesLikeness } from './likeness.ts';

/** A hash. It is odd if only the feature's presence counts. */
export type Feature = number;
export type Tally = Map<Feature, number>;

export interface Traits {
  /** Equal for elements that CSS cannot tell apart by themselves. */
  kind: number;
  /** What the element adds wherever it stands. */
  features: Feature[];
}

/** An element or a shadow root. It never changes, so two trees may share it. */
export interface Shape extends Traits {
  elements: Shape[];
  hasText: boolean;
  /** Of all that it holds. */
  hash: number;
}

/** Pairs grow with the square of this. */
const MAX_PAIRED_KINDS = 24;
const [CHILD, NEXT, LATER, LAST, TEXT] = [1, 2, 3, 4, 6];
const { imul } = Math;

export function mix(a: number, b: number): number {
  const mixed = imul(imul(a, 0x9e3779b1) ^ (a >>> 15) ^ b, 0x85ebca6b);
  return ((mixed ^ (mixed >>> 13)) + 0x632be5ab) | 0;
}

export function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = imul(hash ^ text.charCodeAt(at), 0x01000193);
  return mix(hash, text.length);
}

// Browsers keep integers of 31 bits unboxed.
const counted = (hash: number): Feature => (hash >> 1) & ~1;
export const present = (hash: number): Feature => (hash >> 1) | 1;
export const levelOf = (feature: Feature, count: number): number => (feature & 1 && count > 1 ? 1 : count);

export const featuresOfCss = (css: string): Feature[] => rulesLikeness(css).map((rule) => present(hashOf(rule)));

const MAX_REMEMBERED = 10_000;

/** Most tags and classes are on many elements. */
function remembering<Result>(make: (text: string) => Result): (text: string) => Result {
  const results = new Map<string, Result>();
  return (text) => {
    if (results.size > MAX_REMEMBERED) results.clear();
    let result = results.get(text);
    if (result === undefined) results.set(text, (result = make(text)));
    return result;
  };
}

const hashOfName = remembering(hashOf);
const hashesOfClasses = remembering((value) =>
  (value.match(/\S+/g) ?? []).map((name) => hashOf(`.${classLikeness(name)}`)),
);

export function traitsOf({ tag, attributes, states, css, addedCss }: StoredElement): Traits {
  const tagHash = hashOfName(tag);
  const features = [counted(tagHash)];
  // A sum, since the order of attributes and classes means nothing.
  let sum = 0;
  attributes?.forEach((attribute) => {
    const name = attribute[0];
    if (name !== 'class') sum += mix(hashOfName(name), hashOf(attributeLikeness(tag, name, attribute[1])));
    else
      hashesOfClasses(attribute[1]).forEach((hash) => {
        features.push(counted(hash));
        sum += hash;
      });
  });
  // Each press of Tab would make a state.
  states?.forEach((state) => (sum += state === 'focus' ? 0 : hashOfName(state)));
  const rules = (css ?? '') + (addedCss ?? '');
  return { kind: mix(tagHash, sum | 0), features: rules ? features.concat(featuresOfCss(rules)) : features };
}

export function hashOfShape({ kind, features }: Traits, elements: Shape[], hasText: boolean): number {
  let hash = mix(kind, hasText ? 1 : 0);
  for (let at = 0; at < features.length; at++) hash = mix(hash, features[at] as Feature);
  for (let at = 0; at < elements.length; at++) hash = mix(hash, (elements[at] as Shape).hash);
  return hash;
}

type Add = (feature: Feature, change: number) => void;

function tallyLast(elements: Shape[], path: number, change: number, add: Add): void {
  const last = elements[elements.length - 1];
  if (last) add(present(mix(mix(path, LAST + (elements.length % 2)), last.kind)), change);
}

function tallyPairs(elements: Shape[], path: number, change: number, add: Add): void {
  if (elements.length < 3) return;
  const spans = new Map<number, { kind: number; first: number; last: number }>();
  let span: { kind: number; first: number; last: number } | undefined;
  for (let at = 0; at < elements.length; at++) {
    const { kind } = elements[at] as Shape;
    if (span?.kind !== kind) span = spans.get(kind);
    if (!span) spans.set(kind, (span = { kind, first: at, last: at }));
    if (spans.size > MAX_PAIRED_KINDS) return;
    span.last = at;
  }
  spans.forEach((a) =>
    spans.forEach((b) => a.first < b.last && add(present(mix(mix(mix(path, LATER), a.kind), b.kind)), change)),
  );
}

function tallyOwn(shape: Shape, path: number, change: number, add: Add): void {
  add(counted(mix(path, CHILD)), change);
  add(present(mix(path, TEXT + (shape.hasText ? 1 : 0))), change);
  for (const feature of shape.features) add(feature, change);
  tallyLast(shape.elements, path, change, add);
}

function tallyNeighbours(elements: Shape[], from: number, to: number, path: number, change: number, add: Add): void {
  for (let at = from; at < to && at < elements.length; at++) {
    const previous = at > 0 ? (elements[at - 1] as Shape).kind : 0;
    add(present(mix(mix(mix(path, NEXT), previous), (elements[at] as Shape).kind)), change);
  }
}

function tallyTree(shape: Shape, above: number, change: number, add: Add): void {
  const path = mix(above, shape.kind);
  tallyOwn(shape, path, change, add);
  tallyPairs(shape.elements, path, change, add);
  tallyNeighbours(shape.elements, 0, shape.elements.length, path, change, add);
  tallyTrees(shape.elements, path, change, add);
}

/** Neighbours that are alike, as the rows of a list, are walked once and counted together. */
function tallyTrees(shapes: Shape[], above: number, change: number, add: Add): void {
  for (let start = 0, end = 1; start < shapes.length; start = end++) {
    const shape = shapes[start] as Shape;
    while (end < shapes.length && (shapes[end] as Shape).hash === shape.hash) end++;
    tallyTree(shape, above, change * (end - start), add);
  }
}

/** Tells how the features of `after` differ from those of `before`, and looks only where the trees do. */
export function tallyChange(before: Shape | undefined, after: Shape | undefined, add: Add, above = 0): void {
  if (before?.hash === after?.hash) return;
  if (!before || !after || before.kind !== after.kind) {
    if (before) tallyTree(before, above, -1, add);
    if (after) tallyTree(after, above, 1, add);
    return;
  }
  const path = mix(above, after.kind);
  tallyOwn(before, path, -1, add);
  tallyOwn(after, path, 1, add);
  const [old, now] = [before.elements, after.elements];
  let [start, oldEnd, nowEnd] = [0, old.length, now.length];
  while (start < oldEnd && start < nowEnd && old[start]?.hash === now[start]?.hash) start++;
  while (start < oldEnd && start < nowEnd && old[oldEnd - 1]?.hash === now[nowEnd - 1]?.hash) {
    oldEnd--;
    nowEnd--;
  }
  const [gone, come] = [old.slice(start, oldEnd), now.slice(start, nowEnd)];
  const keepsKinds = gone.length === come.length && gone.every(({ kind }, at) => kind === come[at]?.kind);
  const isMoreOfTheSame =
    start >= 3 && [...old.slice(start - 3, oldEnd), ...come].every(({ kind }) => kind === old[start - 1]?.kind);
  if (!keepsKinds && !isMoreOfTheSame) {
    tallyPairs(old, path, -1, add);
    tallyPairs(now, path, 1, add);
  }
  tallyNeighbours(old, start, oldEnd + 1, path, -1, add);
  tallyNeighbours(now, start, nowEnd + 1, path, 1, add);
  const pairCount = Math.min(gone.length, come.length);
  for (let at = 0; at < pairCount; at++) tallyChange(gone[at], come[at], add, path);
  tallyTrees(gone.slice(pairCount), path, -1, add);
  tallyTrees(come.slice(pairCount), path, 1, add);
}

export const SHADOW_ROOT_TRAITS: Traits = { kind: hashOf('#shadow-root'), features: [] };

/** Each feature of a state, with its level. */
export function featuresOf({ parts, nodes, depths, sheets = [], isQuirks }: StoredState): Tally {
  const traits = parts.map((part) => ('tag' in part ? traitsOf(part) : SHADOW_ROOT_TRAITS));
  const [shapes, ancestors]: [Shape[], Shape[]] = [[], []];
  nodes.forEach((node, at) => {
    const depth = depths[at] as number;
    const parent = depth > 0 ? ancestors[depth - 1] : undefined;
    if (typeof node === 'string') {
      if (parent) parent.hasText = true;
      return;
    }
    const { kind, features } = traits[node] as Traits;
    const shape = { kind, features, elements: [], hasText: false, hash: 0 };
    shapes.push((ancestors[depth] = shape));
    parent?.elements.push(shape);
  });
  // Backwards, so that children have their hashes before their parents.
  for (const shape of shapes.toReversed()) shape.hash = hashOfShape(shape, shape.elements, shape.hasText);
  const tally: Tally = new Map();
  const add: Add = (feature, change) => tally.set(feature, levelOf(feature, (tally.get(feature) ?? 0) + change));
  tallyChange(undefined, shapes[0], add, isQuirks ? 1 : 0);
  for (const feature of sheets.flatMap(featuresOfCss)) add(feature, 1);
  return tally;
}

/** Whether `known` has all that `tally` has, as often. */
export function covers(known: Tally, tally: Tally): boolean {
  for (const [feature, level] of tally) if (level > (known.get(feature) ?? 0)) return false;
  return true;
}
