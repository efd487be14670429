// What a page says, which becomes a class only if a script is seen to copy it.
import type { Fact, FactKind } from '../../contracts/results/fact.ts';
import { describedAs, describedFacts, type FactWriter } from '../facts.ts';
import { cutsOf, noteWord, slugsOf } from '../text/words.ts';

const MAX_LABEL_LENGTH = 40;

/** A page's short texts, its tags and types, its addresses, and the pieces of its attribute values. */
export const LABEL_KINDS = ['text', 'types', 'addresses', 'pieces'] as const;
export type LabelKind = (typeof LABEL_KINDS)[number];

/** A label may be a visitor's own data, and is not quoted. */
const UNQUOTED = '(text that a script makes into a class)';

export function noteLabel(writer: FactWriter, text: string, kind: FactKind = 'any'): void {
  const label = text.trim();
  if (label.length > MAX_LABEL_LENGTH) return;
  for (const word of [...label.split(/\s+/), ...slugsOf(label)]) noteWord(writer.at(describedAs(UNQUOTED)), kind, word);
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
    if (kind === 'addresses' ? !label.startsWith('data:') : label.length <= MAX_LABEL_LENGTH)
      this.#texts[kind].add(label);
  }

  /** The names that a script could make of the labels of one kind. */
  facts(kind: LabelKind): Fact[] {
    const labels = [...this.#texts[kind]].flatMap(LABELS_IN[kind]);
    return describedFacts(UNQUOTED, (writer) => {
      for (const label of labels) noteLabel(writer.weakened('guess'), label, 'class');
    });
  }
}
