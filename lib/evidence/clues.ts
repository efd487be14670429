import { positionFinder } from '../css/positions.ts';
import type { PageChange } from '../css/relax.ts';

const LONGEST_EXCERPT = 60;

/** Where a clue was found in its text, and a little of what stands there. */
export interface Mention {
  line: number;
  text: string;
}

/** What a script may make a class of: a page's short texts, its tags and types, its addresses, or pieces of its values. */
export const LABEL_KINDS = ['text', 'types', 'addresses', 'pieces'] as const;
export type LabelKind = (typeof LABEL_KINDS)[number];

/** `overwrites` replaces an element's classes or attributes without naming them. */
export type Ability = PageChange | 'overwrites' | 'inserts-rules' | `copies-${LabelKind | 'classes' | 'attributes'}`;

export const setOf = (words: string): Set<string> => new Set(words.split(' '));

/** What one script or template says could happen to a page. Keys are in lower case, and the first mention is kept. */
export class Clues {
  /** Could become a class, an id or an attribute. */
  readonly words = new Map<string, Mention>();
  /** Those of them that are a whole string or value, as the start of a joined name would be. */
  readonly stems = new Set<string>();
  readonly tags = new Map<string, Mention>();
  /** Could become an attribute, and nothing else. */
  readonly attributes = new Map<string, Mention>();
  /** Only looked for, as in `querySelector('.a')`. */
  readonly reads = new Map<string, Mention>();
  /** Pieces that something unknown may follow, lead or surround. */
  readonly prefixes = new Map<string, Mention>();
  readonly suffixes = new Map<string, Mention>();
  readonly infixes = new Map<string, Mention>();
  /** Those of the prefixes and suffixes whose result is known to become a class. */
  readonly classAffixes = new Map<string, Mention>();
  /** Separators put between two unknown values, as in `a + '-' + b`. */
  readonly joins = new Map<string, Mention>();
  /** Those of them whose result is known to become a class. The empty one stands for `a + b`. */
  readonly classJoins = new Map<string, Mention>();
  readonly abilities = new Map<Ability, Mention>();

  get isEmpty(): boolean {
    return Object.values(this).every(({ size }: { size: number }) => size === 0);
  }
}

/** Makes the mention of a clue that lies `index` units into what is being read. Called only for new clues. */
export type Locate = (index: number) => Mention;

export function note<Key>(clues: Map<Key, Mention>, key: Key, locate: Locate, index = 0): void {
  if (!clues.has(key)) clues.set(key, locate(index));
}

/** Code that was not parsed may do anything. */
export function noteEveryAbility(clues: Clues, locate: Locate): void {
  for (const ability of ['creates', 'reshapes', 'moves', 'attaches-shadows', 'overwrites', 'inserts-rules'] as const) {
    note(clues.abilities, ability, locate);
  }
}

export type Locator = (offset: number, text: string) => Locate;

/** For one file: locates clues in a `text` that starts at `offset`. */
export function locatorFor(file: string): Locator {
  let positionOf: ReturnType<typeof positionFinder> | undefined;
  return (offset, text) => (index) => {
    positionOf ??= positionFinder(file);
    const from = Math.max(0, Math.min(index - LONGEST_EXCERPT / 4, text.length - LONGEST_EXCERPT));
    const to = from + LONGEST_EXCERPT;
    const excerpt = `${from > 0 ? '…' : ''}${text.slice(from, to)}${to < text.length ? '…' : ''}`;
    return { line: positionOf(offset + index).line, text: excerpt.replace(/\s+/g, ' ').trim() };
  };
}
