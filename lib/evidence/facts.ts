// Collects the facts of one text, each once.
import type { Change, Fact, FactKind, Pattern } from '../contracts/results/fact.ts';
import type { Strength } from '../contracts/results/verdict.ts';
import { positionFinder } from '../css/positions.ts';

const MAX_EXCERPT_LENGTH = 60;

export type Place = Pick<Fact, 'line' | 'text'>;

/** Gives the place of a name that stands about `index` characters into what is being read. */
export type Locate = (index: number, name: string) => Place;

export const setOf = (words: string): Set<string> => new Set(words.split(' '));

const weakerOf = (a: Strength, b: Strength): Strength => (a === 'name' || b === 'guess' ? b : a);

function keyOfPattern(pattern: Pattern): string {
  return pattern
    .map((part) => (typeof part === 'string' ? part : Array.isArray(part) ? `{${part.join()}}` : `<${part.hole}>`))
    .join('\0');
}

type Claim = { kind: FactKind; pattern: Pattern } | { kind: 'change'; change: Change };

export class TooManyFacts extends Error {}

/** What the writers of one text share. */
export interface FactList {
  byId: Map<string, Fact>;
  /** One more throws `TooManyFacts`. */
  maxCount?: number;
  /** What to note in place of a pattern, if anything. */
  coarsen?(pattern: Pattern): Pattern | undefined;
}

/** Notes facts at one place. Writers that are made with `at` and `weakened` add to the same list. */
export class FactWriter {
  readonly #facts: FactList;
  readonly #locate: Locate;
  readonly #maxStrength: Strength;

  constructor(locate: Locate, maxStrength: Strength = 'name', facts: FactList = { byId: new Map() }) {
    this.#locate = locate;
    this.#maxStrength = maxStrength;
    this.#facts = facts;
  }

  get facts(): Fact[] {
    return [...this.#facts.byId.values()];
  }

  at(locate: Locate): FactWriter {
    return new FactWriter(locate, this.#maxStrength, this.#facts);
  }

  /** For text that was decoded or put together, in which an index means nothing to the file. */
  atIndex(index: number): FactWriter {
    return this.at((_, name) => this.#locate(index, name));
  }

  weakened(maxStrength: Strength): FactWriter {
    return new FactWriter(this.#locate, weakerOf(maxStrength, this.#maxStrength), this.#facts);
  }

  name(kind: FactKind, name: string, index = 0, strength: Strength = 'name'): void {
    this.#addPattern(kind, [name.toLowerCase()], strength, index, name);
  }

  /** `pattern` is in lower case. */
  pattern(kind: FactKind, pattern: Pattern, strength: Strength, index = 0): void {
    this.#addPattern(kind, pattern, strength, index, pattern.find((part) => typeof part === 'string') ?? '');
  }

  change(change: Change, strength: Strength = 'name', index = 0): void {
    this.#add({ kind: 'change', change }, change, strength, this.#locate(index, ''));
  }

  #addPattern(kind: FactKind, given: Pattern, strength: Strength, index: number, quoted: string): void {
    const pattern = this.#facts.coarsen ? this.#facts.coarsen(given) : given;
    if (!pattern) return;
    const key = pattern.length === 1 && typeof pattern[0] === 'string' ? pattern[0] : keyOfPattern(pattern);
    this.#add({ kind, pattern }, `${kind} ${key}`, strength, this.#locate(index, quoted));
  }

  #add(claim: Claim, key: string, ownStrength: Strength, place: Place): void {
    const { byId, maxCount = Infinity } = this.#facts;
    const strength = weakerOf(ownStrength, this.#maxStrength);
    const id = `${strength} ${key}`;
    const known = byId.get(id);
    if (!known && byId.size >= maxCount) throw new TooManyFacts();
    if (!known) byId.set(id, Object.assign(claim, { strength }, place));
    // Every line is kept, since a user who sets one aside has said nothing of the others.
    else if (place.line !== known.line && place.line !== known.otherLines?.at(-1)) {
      (known.otherLines ??= []).push(place.line);
    }
  }
}

/** Makes the places of one file. */
export interface Places {
  /** Quotes the file from `start` to `end`, or the `text` that it stands for, as far as an excerpt holds it. */
  within(start: number, end: number, text?: string): Locate;
  /** Quotes only the name that was found. That is for data, which may be a token or a visitor's own. */
  nameOnly(start: number, label?: string): Locate;
  lineAt(offset: number): number;
}

function excerptOf(text: string, index: number): string {
  const from = Math.max(0, Math.min(index - MAX_EXCERPT_LENGTH / 4, text.length - MAX_EXCERPT_LENGTH));
  const to = from + MAX_EXCERPT_LENGTH;
  // What is left of a secret that is cut in two is masked only beside this mark.
  return (from > 0 ? '…' : '') + text.slice(from, to) + (to < text.length ? '…' : '');
}

/** With `onlyLine`, the file is a string on that line of another. */
export function placesIn(file: string, onlyLine?: number): Places {
  let positionOf: ReturnType<typeof positionFinder> | undefined;
  const lineAt = (offset: number): number => onlyLine ?? (positionOf ??= positionFinder(file))(offset).line;
  return {
    lineAt,
    within: (start, end, text) => (index) => ({
      line: lineAt(Math.min(start + index, end)),
      text: excerptOf(text ?? file.slice(start, end), index),
    }),
    nameOnly:
      (start, label = '') =>
      (index, name) => ({ line: lineAt(start + index), text: label + name || '(markup)' }),
  };
}

/** For evidence that has no line, and is described instead of quoted. */
export const describedAs =
  (text: string): Locate =>
  () => ({ line: 1, text });
