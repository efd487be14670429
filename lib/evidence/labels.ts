// What a page says, which becomes a class only if a script is seen to copy it.
import { Clues, type LabelKind, type Locate } from './clues.ts';
import { noteWord } from './words.ts';

const LONGEST_LABEL = 40;

/** A label may be a visitor's own data, and is not quoted. */
const unquoted: Locate = () => ({ line: 1, text: '(text that a script makes into a class)' });

export function noteLabel(clues: Clues, text: string): void {
  const label = text.trim();
  if (label.length > LONGEST_LABEL) return;
  for (const word of label.split(/\s+/)) noteWord(clues, word, unquoted);
  for (const joint of ['', '-', '_']) noteWord(clues, label.replace(/\s+/g, joint), unquoted);
}

export class Labels {
  readonly #texts: Record<LabelKind, Set<string>> = { text: new Set(), types: new Set(), addresses: new Set() };

  add(kind: LabelKind, text: string): void {
    this.#texts[kind].add(text);
  }

  /** The names that a script could make of the labels of one kind. */
  clues(kind: LabelKind): Clues {
    const clues = new Clues();
    for (const text of this.#texts[kind]) {
      for (const label of kind === 'addresses' ? text.split(/[^\w-]+/) : [text]) noteLabel(clues, label);
    }
    return clues;
  }
}
