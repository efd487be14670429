// Answers, from all of a page's scripts and templates, whether a name could be added and who says so.
import type { Evidence } from '../contracts/verdict.ts';
import type { Changes, NameKind } from '../css/relax.ts';
import type { Ability, Clues } from './clues.ts';

export interface Source {
  file: string;
  /** The line of `file` on which the text starts. */
  firstLine: number;
  /** A class in `code` breaks behaviour if it is renamed. A `value` is an attribute's, and may become a class. */
  role: 'code' | 'template' | 'value';
  clues: Clues;
}

type Kind = Exclude<keyof Clues, 'abilities' | 'stems'>;

/** A shorter piece without a separator, such as the `s` of a plural, says too little alone. */
const SHORTEST_TELLING_PIECE = 3;
const LONGEST_JOINED_NAME = 200;

const isSeparator = (sign: string | undefined): boolean => sign === '-' || sign === '_';

function memoized<Value>(compute: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as Value;
  };
}

/** Looks names up in some sources. Names are in lower case. */
class Lookup {
  readonly #sources: Source[];
  readonly #prefixes: Map<string, Evidence>;
  readonly #suffixes: Map<string, Evidence>;
  readonly #infixes: [string, Evidence][];
  readonly #joins: [string, Evidence][];
  readonly #classJoins: Map<string, Evidence>;
  /** Pieces may come from sources that cannot add a name by themselves. */
  readonly #isPiece: (text: string) => boolean;
  readonly #isStem: (text: string) => boolean;

  constructor(sources: Source[], pieceSources: Source[]) {
    this.#sources = sources;
    this.#prefixes = this.#merged('prefixes');
    this.#suffixes = this.#merged('suffixes');
    this.#infixes = [...this.#merged('infixes')].filter(([infix]) => infix.length >= SHORTEST_TELLING_PIECE);
    this.#joins = [...this.#merged('joins')];
    this.#classJoins = this.#merged('classJoins');
    this.#isPiece = memoized((text) => /^\d+$/.test(text) || pieceSources.some(({ clues }) => clues.words.has(text)));
    this.#isStem = memoized((text) => pieceSources.some(({ clues }) => clues.stems.has(text)));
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

  readonly #inPieces = memoized((name): Evidence | undefined => this.#byAffix(name) ?? this.#byJoin(name));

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
    for (let cut = name.length - 1; cut > 0; cut--) {
      const [head, tail] = [name.slice(0, cut), name.slice(cut)];
      const [prefix, suffix] = [this.#prefixes.get(head), this.#suffixes.get(tail)];
      // A piece that is joined without a separator is not taken to be joined with one.
      if (prefix && (isSeparator(head.at(-1)) || (!isSeparator(tail[0]) && this.#tells(head, tail)))) return prefix;
      if (suffix && (isSeparator(tail[0]) || (!isSeparator(head.at(-1)) && this.#tells(tail, head)))) return suffix;
    }
    return this.#infixes.find(([infix]) => name.indexOf(infix, 1) > 0 && !name.endsWith(infix))?.[1];
  }

  #tells(piece: string, rest: string): boolean {
    return piece.length >= SHORTEST_TELLING_PIECE || this.#isPiece(rest);
  }

  /** Both sides must be known, unless the join is plainly for a class: then the second may be any value. */
  #byJoin(name: string): Evidence | undefined {
    if (name.length > LONGEST_JOINED_NAME) return undefined;
    for (const [separator, evidence] of this.#joins) {
      const forClass = this.#classJoins.get(separator) ?? (separator.length > 1 ? evidence : undefined);
      for (let cut = name.indexOf(separator, 1); cut > 0; cut = name.indexOf(separator, cut + 1)) {
        const head = name.slice(0, cut);
        if (!forClass && !this.#isPiece(name.slice(cut + separator.length))) continue;
        if ((separator.length > 1 ? this.#isPiece(head) : this.#isStem(head)) || this.#inPieces(head))
          return forClass ?? evidence;
      }
    }
    return undefined;
  }
}

export interface PageEvidence extends Changes<Evidence> {
  can(ability: Ability): Evidence | undefined;
  /** Whether code names a class, so that renaming it would break something. */
  scriptsName(className: string): boolean;
}

/** Earlier sources are quoted before later ones. */
export function evidenceFrom(sources: Source[]): PageEvidence {
  const withRole = (...roles: Source['role'][]): Lookup =>
    new Lookup(
      sources.filter(({ role }) => roles.includes(role)),
      sources,
    );
  const [code, makers, all] = [withRole('code'), withRole('code', 'template'), withRole('code', 'template', 'value')];
  const can = memoized((ability) => makers.exact('abilities', ability));
  const tagged = memoized(
    (name) => makers.exact('tags', name) ?? (name.includes('-') ? makers.spelled(name) : undefined),
  );
  const adds = (kind: NameKind, name: string): Evidence | undefined =>
    kind === 'tag' ? tagged(name) : (kind === 'class' ? all : makers).spelled(name);
  return {
    adds,
    removes: (kind, name) => (kind === 'tag' ? undefined : (code.exact('reads', name) ?? can('overwrites'))),
    does: can,
    can,
    scriptsName: (name) => (code.exact('reads', name) ?? code.spelled(name)) !== undefined,
  };
}
