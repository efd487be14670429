// The facts of one script, template or document, arranged for look-up.
import type { Change, Fact, NameFact } from '../../contracts/results/fact.ts';
import type { Evidence } from '../../contracts/results/verdict.ts';
import { isIgnoredEvidence } from '../../urls/evidence-pattern.ts';
import type { FactTable, PlacedFact, Role } from './fact-table.ts';
import { append, memoized } from '../../collections/maps.ts';
import { mayMatch } from './match-pattern.ts';

export interface FactSource {
  file: string;
  /** The line of `file` on which the text starts. */
  firstLine: number;
  /** Where on that line. Only a script has it, and only its evidence has columns. */
  firstColumn?: number;
  role: Role;
  facts: Fact[];
}

const NONE: never[] = [];

/** Two characters as one number, which unlike a slice costs no new string. */
const pairAt = (text: string, index: number): number => (text.charCodeAt(index) << 8) ^ text.charCodeAt(index + 1);

/** Pages that share a script share this. Patterns are filed by how they start or end, so that few are tried. */
class ArrangedFacts {
  readonly changes = new Map<Change, Fact[]>();
  readonly exact = new Map<string, NameFact[]>();
  readonly #byStart = new Map<number, NameFact[]>();
  readonly #byEnd = new Map<number, NameFact[]>();
  readonly #others: NameFact[] = [];
  readonly #matches = new Map<string, NameFact[]>();

  constructor(facts: Fact[]) {
    for (const fact of facts) {
      if (fact.kind === 'change') append(this.changes, fact.change, fact);
      else if (fact.pattern.every((part) => typeof part === 'string')) append(this.exact, fact.pattern.join(''), fact);
      else this.#addPattern(fact);
    }
  }

  patterns(name: string): NameFact[] {
    const starting = this.#byStart.get(pairAt(name, 0)) ?? NONE;
    const ending = this.#byEnd.get(pairAt(name, name.length - 2)) ?? NONE;
    if (starting.length + ending.length + this.#others.length === 0) return NONE;
    const matches =
      this.#matches.get(name) ??
      [...starting, ...ending, ...this.#others].filter(({ pattern }) => mayMatch(pattern, name));
    this.#matches.set(name, matches.length > 0 ? matches : NONE);
    return matches;
  }

  #addPattern(fact: NameFact): void {
    const [first, last] = [fact.pattern[0], fact.pattern.at(-1)];
    if (typeof first === 'string' && first.length > 1) append(this.#byStart, pairAt(first, 0), fact);
    else if (typeof last === 'string' && last.length > 1) append(this.#byEnd, pairAt(last, last.length - 2), fact);
    else this.#others.push(fact);
  }
}

const arrangements = new WeakMap<Fact[], ArrangedFacts>();

/** `ignored` are the patterns of `--ignore-evidence`. */
export function tableOfText(source: FactSource, ignored: readonly string[]): FactTable {
  const { file, firstLine, firstColumn, role, facts } = source;
  const arranged = arrangements.get(facts) ?? new ArrangedFacts(facts);
  arrangements.set(facts, arranged);
  const counts = memoized((line: number) => !isIgnoredEvidence(ignored, { file, line: firstLine + line - 1 }));

  /** Quotes the first of its lines that is not set aside. */
  const evidenceOf = memoized(({ line: first, column, otherLines, text, strength }: Fact): Evidence | undefined => {
    const line = counts(first) ? first : otherLines?.find(counts);
    if (line === undefined) return undefined;
    const place = { file, line: firstLine + line - 1 };
    if (line !== first) return { ...place, text: '(as on a line that is set aside)', strength };
    const inFile = firstColumn && column && { column: line === 1 ? firstColumn + column - 1 : column };
    return { ...place, ...inFile, text: text.replace(/\s+/g, ' ').trim().toWellFormed(), strength };
  });

  function placed(found: NameFact[] = NONE): PlacedFact[] {
    if (found.length === 0) return NONE;
    return found.flatMap((fact) => {
      const evidence = evidenceOf(fact);
      return evidence ? { kind: fact.kind, pattern: fact.pattern, tie: fact.tie, role, evidence } : [];
    });
  }

  return {
    changes: (change) => arranged.changes.get(change)?.flatMap((fact) => evidenceOf(fact) ?? []) ?? NONE,
    exact: (name) => placed(arranged.exact.get(name)),
    patterns: (name) => placed(arranged.patterns(name)),
  };
}
