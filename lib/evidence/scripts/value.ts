// The graph of a script's values: what each is made of, and where it goes.
//
//     const size = big ? 'lg' : 'sm';          'lg' ─┐
//     el.classList.add('btn-' + size);         'sm' ─┴─> size ─┐
//                                                      'btn-' ─┴─> join ─> class
//
// Text is worked out along the arrows, and destinations are passed back against them.
import { HOLES } from '../pattern.ts';
import type { AnyNode } from './syntax.ts';

/** Where a value goes, as bits. */
export const To = {
  class: 1,
  id: 2,
  attribute: 4,
  tag: 8,
  /** It is searched for in the page. */
  lookup: 16,
  /** It is searched for if it looks like a selector, and is otherwise out of sight, as with `$(x)`. */
  selector: 32,
  /** It is plainly no name of an element: text, a style, an address, a storage key. */
  text: 64,
  /** Another value is compared with it, so that value may be the same, and become a class. */
  comparison: 128,
  /** It identifies something, as the `id` or `key` of an object does. */
  key: 256,
  /** Any script may read it, as a property, a key or a method's result, but nothing says that it is a class. */
  stored: 512,
  /** Out of sight. */
  unknown: 1024,
  /** It is an item of an array, and so out of sight as well. */
  item: 2048,
  /** With `class`: it is put on or taken off an element that is already there. */
  toggled: 4096,
} as const;
export type Destinations = number;

export const TOGGLED_CLASS = To.class | To.toggled;

/** How many guessed edges a class is followed back over. Beyond that, all of a large bundle would seem to be one. */
const MAX_GUESSED_EDGES = 3;

export class Value {
  readonly node: AnyNode | undefined;
  /** A string's own text, and how far into its node that starts. */
  text: string | undefined;
  offset = 0;
  /** It may also be something unknown. */
  hole: string | undefined;
  /** What a join puts together. */
  pieces: Value[] | undefined;
  /** It may be any of these. */
  inputs: Value[] | undefined;
  /** It may be one of these, going by the name of a property alone. */
  candidates: Value[] | undefined;
  /** It is made from these, in a way that is not followed, as by `slice`. */
  origins: Value[] | undefined;
  /** It may hold these, as an array does, or the result of an unknown function its arguments. */
  contents: Value[] | undefined;
  /** Where it goes as it is, and where as a piece of a join. */
  direct: Destinations = 0;
  joined: Destinations = 0;
  /** Over how many guessed edges it becomes a class. */
  classDistance = Infinity;
  /** Whether its candidates are worth spelling out, even where it is not seen to become a class. */
  isTelling = false;

  constructor(node?: AnyNode, hole?: string) {
    this.node = node;
    this.hole = hole;
  }

  add(edge: 'inputs' | 'candidates' | 'origins' | 'contents', value: Value): this {
    (this[edge] ??= []).push(value);
    return this;
  }
}

type Sending = [value: Value, direct: Destinations, joined: Destinations];

/** Gives the values that are now seen to become classes. */
function passBack(waiting: Sending[], distance: number): Value[] {
  const classes: Value[] = [];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [value] = next;
    const [direct, joined] = [next[1] & ~value.direct, next[2] & ~value.joined];
    const both = direct | joined;
    if (both === 0) continue;
    if (both & To.class) {
      classes.push(value);
      value.classDistance = Math.min(value.classDistance, distance);
    }
    value.direct |= direct;
    value.joined |= joined;
    if (value.inputs) for (const input of value.inputs) waiting.push([input, direct, joined]);
    if (value.pieces) for (const piece of value.pieces) waiting.push([piece, 0, both]);
    if (value.origins) for (const origin of value.origins) waiting.push([origin, both, 0]);
  }
  return classes;
}

/** Tells each value, and all that it is made from, where it goes. */
export function passDestinations(sent: [Value, Destinations][]): void {
  let classes = passBack(
    sent.map(([value, destinations]) => [value, destinations, 0]),
    0,
  );
  for (let edges = 1; edges <= MAX_GUESSED_EDGES; edges++) {
    classes = passBack(
      classes.flatMap(({ candidates = [], contents = [], direct, joined }) =>
        [...candidates, ...contents].map((value): Sending => [value, direct & TOGGLED_CLASS, joined & TOGGLED_CLASS]),
      ),
      edges,
    );
  }
}

/** For a value that a join could not work out: what it is made from must speak for itself. */
export function loseSightOf(value: Value): void {
  passBack([[value, value.joined, 0]], value.classDistance);
}

const MAX_SOURCES = 40;

/** The expressions that give a value, through variables and properties. A variable that is not known stands for itself. */
export function sourcesOf(value: Value): Value[] {
  const seen = new Set([value]);
  for (const { inputs = [], candidates = [] } of seen) {
    if (seen.size + inputs.length + candidates.length > MAX_SOURCES)
      return [...seen, new Value(undefined, HOLES.any)].filter(isSource);
    for (const next of [...inputs, ...candidates]) seen.add(next);
  }
  return [...seen].filter(isSource);
}

const MAX_INGREDIENTS = 200;

/** The nearest values that one may be, hold, or be cut or joined from. */
export function ingredientsOf(value: Value): Value[] {
  const seen = new Set([value]);
  for (const { inputs = [], candidates = [], origins = [], pieces = [], contents = [] } of seen) {
    for (const list of [inputs, origins, pieces, contents, candidates]) {
      for (const next of list) if (seen.add(next).size >= MAX_INGREDIENTS) return [...seen];
    }
  }
  return [...seen];
}

const isSource = ({ text, hole, pieces }: Value): boolean => (text ?? hole ?? pieces) !== undefined;
