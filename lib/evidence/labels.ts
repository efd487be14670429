// What a page says, which becomes a class only if a script is seen to copy it.
import { Clues, type LabelKind, type Locate } from './clues.ts';
import { noteWord, slugsOf } from './words.ts';

const LONGEST_LABEL = 40;

/** A label may be a visitor's own data, and is not quoted. */
const unquoted: Locate = () => ({ line: 1, text: '(text that a script makes into a class)' });

export function noteLabel(clues: Clues, text: string): void {
  const label = text.trim();
  if (label.length > LONGEST_LABEL) return;
  for (const word of label.split(/\s+/)) noteWord(clues, word, unquoted);
  for (const slug of slugsOf(label)) noteWord(clues, slug, unquoted);
}

/** What is left of `btn-dark-red` when it is cut at any separator. */
function cutsOf(value: string): string[] {
  const ends = [...value.matchAll(/[-_]|(?<=[a-z])(?=[A-Z])/g)].flatMap(({ 0: joint, index }) => [
    value.slice(0, index),
    value.slice(index + joint.length),
  ]);
  return [...ends, ...value.split(/[-_]/)];
}

const LABELS_IN: Record<LabelKind, (text: string) => string[]> = {
  text: (text) => [text],
  types: (text) => [text],
  addresses: (address) => address.split(/[^\w-]+/),
  pieces: cutsOf,
};

export class Labels {
  readonly #texts: Record<LabelKind, Set<string>> = {
    text: new Set(),
    types: new Set(),
    addresses: new Set(),
    pieces: new Set(),
  };

  add(kind: LabelKind, text: string): void {
    const label = text.trim();
    if (kind === 'addresses' ? !label.startsWith('data:') : label.length <= LONGEST_LABEL) this.#texts[kind].add(label);
  }

  /** The names that a script could make of the labels of one kind. */
  clues(kind: LabelKind): Clues {
    const clues = new Clues();
    for (const text of this.#texts[kind]) {
      for (const label of LABELS_IN[kind](text)) noteLabel(clues, label);
    }
    return clues;
  }
}
