// The writer that all readers note their facts with, and the list that keeps those of one text.
import type { Change, Fact, FactKind, Pattern } from '../contracts/results/fact.ts';
import type { Strength } from '../contracts/results/verdict.ts';
import { positionFinder } from '../css/positions.ts';
import { indexOfWholeName } from '../text/whole-name.ts';
import { markedText } from './pattern.ts';

const MAX_EXCERPT_LENGTH = 60;
/** How far into an expression its name is looked for. */
const MAX_NAME_DISTANCE = 2000;

export type Place = Pick<Fact, 'line' | 'column' | 'text'>;

/** Gives the place of a name that stands about `index` characters into what is being read. */
export type Locate = (index: number, name: string) => Place;

export const setOf = (words: string): Set<string> => new Set(words.split(' '));

const weakerOf = (a: Strength, b: Strength): Strength => (a === 'name' || b === 'guess' ? b : a);

/** A name is given as it is written. */
type Claim = { kind: FactKind; pattern: Pattern; tie?: string } | { kind: 'change'; change: Change };

/** Takes what a writer notes, `index` characters into what is being read. */
export type FactSink = (claim: Claim, strength: Strength, index: number, locate: Locate) => void;

/** Notes facts at one place. Writers that are made with `at` and `weakened` have the same sink. */
export class FactWriter {
  readonly #sink: FactSink;
  readonly #locate: Locate;
  readonly #maxStrength: Strength;

  constructor(sink: FactSink, locate: Locate = describedAs(''), maxStrength: Strength = 'name') {
    this.#sink = sink;
    this.#locate = locate;
    this.#maxStrength = maxStrength;
  }

  at(locate: Locate): FactWriter {
    return new FactWriter(this.#sink, locate, this.#maxStrength);
  }

  /** For text that was decoded or put together, in which an index means nothing to the file. */
  atIndex(index: number): FactWriter {
    return this.at((_, name) => this.#locate(index, name));
  }

  weakened(maxStrength: Strength): FactWriter {
    return new FactWriter(this.#sink, this.#locate, weakerOf(maxStrength, this.#maxStrength));
  }

  name(kind: FactKind, name: string, index = 0, strength: Strength = 'name'): void {
    this.pattern(kind, [name], strength, index);
  }

  pattern(kind: FactKind, pattern: Pattern, strength: Strength, index = 0): void {
    this.#sink({ kind, pattern }, weakerOf(strength, this.#maxStrength), index, this.#locate);
  }

  tied(kind: 'exported' | 'map', name: string, tie: string): void {
    this.#sink({ kind, pattern: [name], tie }, this.#maxStrength, 0, this.#locate);
  }

  change(change: Change, strength: Strength = 'name', index = 0): void {
    this.#sink({ kind: 'change', change }, weakerOf(strength, this.#maxStrength), index, this.#locate);
  }
}

export class TooManyFacts extends Error {}

const lowered = (part: Pattern[number]): Pattern[number] => (typeof part === 'string' ? part.toLowerCase() : part);

/** Keeps each fact once, in lower case. One more than `maxCount` throws `TooManyFacts`. */
export function factList(maxCount = Infinity): { sink: FactSink; facts: Fact[] } {
  const facts: Fact[] = [];
  const byId = new Map<string, Fact>();
  const sink: FactSink = (written, strength, index, locate) => {
    const quoted = written.kind === 'change' ? '' : written.pattern.find((part) => typeof part === 'string');
    const { line, column, text } = locate(index, quoted ?? '');
    const claim = written.kind === 'change' ? written : { ...written, pattern: written.pattern.map(lowered) };
    const id =
      claim.kind === 'change'
        ? `${strength} ${claim.change}`
        : `${strength} ${claim.kind}${claim.tie ?? ''} ${claim.pattern.length} ${markedText(claim.pattern)}`;
    const known = byId.get(id);
    if (!known) {
      const fact = Object.assign(claim, { strength, line, column, text });
      if (facts.push(fact) > maxCount) throw new TooManyFacts();
      byId.set(id, fact);
    } else if (line !== known.line && line !== known.otherLines?.at(-1)) {
      // Every line is kept, since a user who sets one aside has said nothing of the others.
      (known.otherLines ??= []).push(line);
    }
  };
  return { sink, facts };
}

/** The facts that `write` notes. They have no line, and are described instead of quoted. */
export function describedFacts(description: string, write: (writer: FactWriter) => void): Fact[] {
  const { sink, facts } = factList();
  write(new FactWriter(sink, describedAs(description)));
  return facts;
}

/** Makes the places of one file. */
export interface Places {
  /** Quotes the file from `start` to `end`, or the `text` that it stands for, as far as an excerpt holds it. */
  within(start: number, end: number, text?: string): Locate;
  /** Quotes only the name that was found. That is for data, which may be a token or a visitor's own. */
  nameOnly(start: number, label?: string): Locate;
  positionAt(offset: number): Pick<Place, 'line' | 'column'>;
}

/** The text around a name, which stands at `start` or, in a long expression, somewhere after it. */
function excerptOf(text: string, start: number, name: string): string {
  const isSought = text.length > MAX_EXCERPT_LENGTH && !text.startsWith(name, start);
  const distance = isSought ? indexOfWholeName(text.slice(start, start + MAX_NAME_DISTANCE), name) : 0;
  const index = distance + name.length > MAX_EXCERPT_LENGTH * 0.75 ? start + Math.max(distance, 0) : start;
  const from = Math.max(0, Math.min(index - MAX_EXCERPT_LENGTH / 4, text.length - MAX_EXCERPT_LENGTH));
  const to = Math.max(from + MAX_EXCERPT_LENGTH, distance < 0 ? 0 : index + name.length);
  // What is left of a secret that is cut in two is masked only beside this mark.
  return (from > 0 ? '…' : '') + text.slice(from, to) + (to < text.length ? '…' : '');
}

/** With `onlyLine`, the file is a string on that line of another. */
export function placesIn(file: string, onlyLine?: number): Places {
  let positionOf: ReturnType<typeof positionFinder> | undefined;
  const positionAt: Places['positionAt'] = (offset) =>
    onlyLine === undefined ? (positionOf ??= positionFinder(file))(offset) : { line: onlyLine };
  return {
    positionAt,
    within: (start, end, text) => (index, name) => {
      const { line, column } = positionAt(Math.min(start + index, end));
      return { line, column, text: excerptOf(text ?? file.slice(start, end), index, name) };
    },
    nameOnly:
      (start, label = '') =>
      (index, name) => ({ line: positionAt(start + index).line, text: label + name || '(markup)' }),
  };
}

export const describedAs =
  (text: string): Locate =>
  () => ({ line: 1, text });
