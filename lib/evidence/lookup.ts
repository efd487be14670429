// Looks a name up in the clues of some sources: whole, or as pieces that they could join.
import type { Evidence } from '../contracts/verdict.ts';
import type { Ability, Clues } from './clues.ts';

export interface Source {
  file: string;
  /** The line of `file` on which the text starts. */
  firstLine: number;
  /** A class in `code` breaks behaviour if it is renamed. A `value` is an attribute's, and may become a class. */
  role: 'code' | 'template' | 'value';
  clues: Clues;
}

type Kind = Exclude<keyof Clues, 'abilities' | 'stems' | 'isEmpty'>;

/** A shorter piece without a separator, such as the `s` of a plural, says too little alone. */
const SHORTEST_TELLING_PIECE = 3;
const LONGEST_JOINED_NAME = 200;

type Sign = string | undefined;

const isSeparator = (sign: Sign): boolean => sign === '-' || sign === '_';

/** Sorts pieces by their first or last sign, the longest first. */
function bySign(pieces: Map<string, Evidence>, at: 0 | -1): Map<Sign, [string, Evidence][]> {
  const groups = new Map<Sign, [string, Evidence][]>();
  for (const entry of [...pieces].sort(([a], [b]) => b.length - a.length)) {
    if (!groups.get(entry[0].at(at))?.push(entry)) groups.set(entry[0].at(at), [entry]);
  }
  return groups;
}

export function memoized<Value>(compute: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined && !known.has(key)) known.set(key, (value = compute(key)));
    return value as Value;
  };
}

/** What a joined name may be made of. Pieces may come from sources that cannot add a name by themselves. */
export class Pieces {
  readonly #clues: Clues[];
  readonly #stems = new Set<string>();

  constructor(sources: Source[]) {
    this.#clues = sources.map(({ clues }) => clues).filter(({ words }) => words.size > 0);
    for (const { clues } of sources) for (const stem of clues.stems) this.#stems.add(stem);
  }

  readonly isWord = memoized((text) => /^\d+$/.test(text) || this.#clues.some(({ words }) => words.has(text)));

  isStem(text: string): boolean {
    return this.#stems.has(text);
  }
}

/** Names are in lower case. */
export class Lookup {
  readonly #sources: Source[];
  readonly #prefixes: Map<Sign, [string, Evidence][]>;
  readonly #suffixes: Map<Sign, [string, Evidence][]>;
  readonly #infixes: [string, Evidence][];
  readonly #joins: [string, Evidence][];
  readonly #classJoins: Map<string, Evidence>;
  readonly #pieces: Pieces;

  constructor(sources: Source[], pieces: Pieces) {
    this.#pieces = pieces;
    this.#sources = sources.filter(({ clues }) => !clues.isEmpty);
    this.#prefixes = bySign(this.#merged('prefixes'), 0);
    this.#suffixes = bySign(this.#merged('suffixes'), -1);
    this.#infixes = [...this.#merged('infixes')].filter(([infix]) => infix.length >= SHORTEST_TELLING_PIECE);
    this.#joins = [...this.#merged('joins')];
    this.#classJoins = this.#merged('classJoins');
  }

  exact(kind: Kind | 'abilities', key: string): Evidence | undefined {
    for (const { file, firstLine, clues } of this.#sources) {
      const mention = clues[kind].get(key as Ability);
      if (mention) return { file, line: firstLine + mention.line - 1, text: mention.text };
    }
    return undefined;
  }

  /** The name, whole or in pieces. */
  readonly spelled = memoized((name): Evidence | undefined => this.exact('words', name) ?? this.#inPieces(name));

  readonly #inPieces = memoized(
    (name): Evidence | undefined => this.#byAffix(name) ?? this.#byJoin(name) ?? this.#byPair(name),
  );

  #merged(kind: Kind): Map<string, Evidence> {
    const merged = new Map<string, Evidence>();
    for (const { file, firstLine, clues } of this.#sources) {
      for (const [key, { line, text }] of clues[kind]) {
        if (!merged.has(key)) merged.set(key, { file, line: firstLine + line - 1, text });
      }
    }
    return merged;
  }

  #byAffix(name: string): Evidence | undefined {
    for (const [prefix, evidence] of this.#prefixes.get(name[0]) ?? []) {
      const rest = name.startsWith(prefix) ? name.slice(prefix.length) : '';
      if (rest && this.#fits(prefix, prefix.at(-1), rest, rest[0])) return evidence;
    }
    for (const [suffix, evidence] of this.#suffixes.get(name.at(-1)) ?? []) {
      const rest = name.endsWith(suffix) ? name.slice(0, -suffix.length) : '';
      if (rest && this.#fits(suffix, suffix[0], rest, rest.at(-1))) return evidence;
    }
    return this.#infixes.find(([infix]) => name.indexOf(infix, 1) > 0 && !name.endsWith(infix))?.[1];
  }

  /** The edges are the signs that meet. A piece that is joined without a separator is not taken to get one. */
  #fits(piece: string, pieceEdge: Sign, rest: string, restEdge: Sign): boolean {
    if (isSeparator(pieceEdge)) return true;
    if (isSeparator(restEdge)) return false;
    if (piece.length >= SHORTEST_TELLING_PIECE || this.#pieces.isWord(rest)) return true;
    return piece.length > 1 && this.exact('classAffixes', piece) !== undefined;
  }

  /** Two values with nothing between them say so little that both must be whole strings. */
  #byPair(name: string): Evidence | undefined {
    const evidence = name.length > LONGEST_JOINED_NAME ? undefined : this.#classJoins.get('');
    // Single letters are too common to join with anything longer.
    const shortest = name.length === 2 ? 1 : 2;
    for (let cut = shortest; evidence && cut <= name.length - shortest; cut++) {
      if (this.#pieces.isStem(name.slice(0, cut)) && this.#pieces.isStem(name.slice(cut))) return evidence;
    }
    return undefined;
  }

  /** Both sides must be known, unless the join is plainly for a class: then the second may be any value. */
  #byJoin(name: string): Evidence | undefined {
    if (name.length > LONGEST_JOINED_NAME) return undefined;
    for (const [separator, evidence] of this.#joins) {
      const forClass = this.#classJoins.get(separator) ?? (separator.length > 1 ? evidence : undefined);
      for (let cut = name.indexOf(separator, 1); cut > 0; cut = name.indexOf(separator, cut + 1)) {
        const head = name.slice(0, cut);
        if (!forClass && !this.#pieces.isWord(name.slice(cut + separator.length))) continue;
        if ((separator.length > 1 ? this.#pieces.isWord(head) : this.#pieces.isStem(head)) || this.#inPieces(head))
          return forClass ?? evidence;
      }
    }
    return undefined;
  }
}
