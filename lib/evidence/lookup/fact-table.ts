// The facts of one text, arranged for look-up. Pages that share a script share its table.
import type { Change, ChangeFact, Fact, NameFact } from '../../contracts/results/fact.ts';
import { matchesPattern, needsVocabulary, type Vocabulary } from './match-pattern.ts';

/** Longer names are only looked up whole. */
const MAX_MATCHED_NAME_LENGTH = 200;
const NONE: never[] = [];

function append<Key, Item>(groups: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!groups.get(key)?.push(item)) groups.set(key, [item]);
}

const EVERY_WORD: Vocabulary = () => true;

/** Two characters as one number, which unlike a slice costs no new string. */
const pairAt = (text: string, index: number): number => (text.charCodeAt(index) << 8) ^ text.charCodeAt(index + 1);

/** Patterns by how they start or end, so that a name is tried against few of them. */
class Patterns {
  readonly #byStart = new Map<number, NameFact[]>();
  readonly #byEnd = new Map<number, NameFact[]>();
  readonly #others: NameFact[] = [];
  readonly #matches = new Map<string, NameFact[]>();

  add(fact: NameFact): void {
    const [first, last] = [fact.pattern[0], fact.pattern.at(-1)];
    if (typeof first === 'string' && first.length > 1) append(this.#byStart, pairAt(first, 0), fact);
    else if (typeof last === 'string' && last.length > 1) append(this.#byEnd, pairAt(last, last.length - 2), fact);
    else this.#others.push(fact);
  }

  /** Those that match if the page has every word. That holds for all pages, so each name is tried once. */
  matching(name: string): NameFact[] {
    const starting = this.#byStart.get(pairAt(name, 0)) ?? NONE;
    const ending = this.#byEnd.get(pairAt(name, name.length - 2)) ?? NONE;
    if (starting.length + ending.length + this.#others.length === 0 || name.length > MAX_MATCHED_NAME_LENGTH)
      return NONE;
    const known = this.#matches.get(name);
    if (known) return known;
    const matches = [...starting, ...ending, ...this.#others].filter(
      ({ pattern }) =>
        pattern.every((part) => typeof part !== 'string' || name.includes(part)) &&
        matchesPattern(pattern, name, EVERY_WORD),
    );
    this.#matches.set(name, matches.length > 0 ? matches : NONE);
    return matches;
  }
}

export class FactTable {
  readonly #changes = new Map<Change, ChangeFact[]>();
  readonly #exact = new Map<string, NameFact[]>();
  readonly #patterns = new Patterns();
  readonly #patternsWithWords = new Patterns();

  constructor(facts: Fact[]) {
    for (const fact of facts) {
      if (fact.kind === 'change') append(this.#changes, fact.change, fact);
      else if (fact.pattern.every((part) => typeof part === 'string')) append(this.#exact, fact.pattern.join(''), fact);
      else (needsVocabulary(fact.pattern) ? this.#patternsWithWords : this.#patterns).add(fact);
    }
  }

  changes(change: Change): ChangeFact[] {
    return this.#changes.get(change) ?? NONE;
  }

  /** False only if no fact fits the name, on any page. */
  mayName(name: string): boolean {
    return this.#exact.has(name) || this.matching(name).length + this.#patternsWithWords.matching(name).length > 0;
  }

  exact(name: string): NameFact[] {
    return this.#exact.get(name) ?? NONE;
  }

  /** The patterns that match on any page. */
  matching(name: string): NameFact[] {
    return this.#patterns.matching(name);
  }

  /** The patterns that match with the words of one page. */
  matchingWith(name: string, vocabulary: Vocabulary): NameFact[] {
    const candidates = this.#patternsWithWords.matching(name);
    return candidates.length > 0 ? candidates.filter(({ pattern }) => matchesPattern(pattern, name, vocabulary)) : NONE;
  }
}

const tables = new WeakMap<Fact[], FactTable>();

export function tableOf(facts: Fact[]): FactTable {
  const table = tables.get(facts) ?? new FactTable(facts);
  tables.set(facts, table);
  return table;
}
