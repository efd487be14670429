// Asks hashed facts about a text. All that comes back in clear is cut from that text, so it may be shown and stored.
import type { HashedName, SourceFacts } from '../../contracts/results/source-facts.ts';
import type { SourceKind } from '../../contracts/results/source-names.ts';
import type { Strength } from '../../contracts/results/verdict.ts';
import { append } from '../../collections/maps.ts';
import { hasHoles, isHole, patternOf, type PlainPattern } from '../pattern.ts';
import { hashPiece, hintOf, MAX_PIECE_LENGTH, nextHint, saltedHash, withOpenJoints } from './hashes.ts';

/** A name that is `unchanged` was written in lower case. One that is `respelled` is `is-open` for `isOpen`. */
type Spelling = 'unchanged' | 'lowered' | 'with-capitals' | 'respelled';

export interface FoundName {
  pattern: PlainPattern;
  spelling: Spelling;
  kind: SourceKind;
  strength: Strength;
  /** Of two that say the same, the one with the lower rank is quoted. */
  rank: number;
  lineCount: number;
  /** Pairs of a file's index and a line. */
  places: number[];
}

/** Both tell capitals from small letters, and answer in the order of rank. */
export interface NameLookup {
  names(text: string): FoundName[];
  /** The patterns whose every piece is in the text. Whether the text fits them is for the caller to say. */
  patterns(text: string): FoundName[];
}

type Entry = Omit<FoundName, 'pattern'>;

interface HashedPattern {
  parts: PlainPattern;
  entry: Entry;
  /** Known once a text has had all its pieces. */
  found?: FoundName;
}

/** Where in a name a piece may stand, as bits. */
const STANDS = { atStart: 1, atEnd: 2, anywhere: 4 };

export const byRank = (a: FoundName, b: FoundName): number => a.rank - b.rank;

function spellingsOf([lowered, asWritten, others]: HashedName): [hash: string, Spelling][] {
  const spellings: [string, Spelling][] = [[lowered, asWritten === '' ? 'unchanged' : 'lowered']];
  if (asWritten !== '') spellings.push([asWritten, 'with-capitals']);
  for (const other of others) spellings.push([other, 'respelled']);
  return spellings;
}

/**
 * Finds patterns by hashing the stretches of a text that have a piece's hint. In `btn-lg-x`, the stretches `btn-` and
 * `-x` have the hashes of both pieces of `btn-*-x`, and so spell it out.
 */
class HashedPatterns {
  readonly #salt: string;
  readonly #standsByHint = new Uint8Array(2 ** 16);
  readonly #byLongestPiece = new Map<string, HashedPattern[]>();
  readonly #hashesByStretch = new Map<string, string>();

  constructor(salt: string) {
    this.#salt = salt;
  }

  add(hashedPattern: string, entry: Entry): void {
    const parts = patternOf(hashedPattern);
    let longest = '';
    for (const [index, part] of parts.entries()) {
      if (isHole(part)) continue;
      const stands = index === 0 ? STANDS.atStart : index === parts.length - 1 ? STANDS.atEnd : STANDS.anywhere;
      this.#standsByHint[hintOf(part)] = (this.#standsByHint[hintOf(part)] ?? 0) | stands;
      // A hashed piece starts with its length.
      if (part > longest) longest = part;
    }
    append(this.#byLongestPiece, longest, { parts, entry });
  }

  within(text: string): FoundName[] {
    const pieces = this.#piecesIn(text);
    const found: FoundName[] = [];
    // A pattern of holes alone has the empty piece.
    for (const piece of ['', ...pieces.keys()]) {
      for (const pattern of this.#byLongestPiece.get(piece) ?? []) {
        const { parts, entry } = pattern;
        if (!parts.every((part) => isHole(part) || pieces.has(part))) continue;
        pattern.found ??= { ...entry, pattern: parts.map((part) => (isHole(part) ? part : (pieces.get(part) ?? ''))) };
        found.push(pattern.found);
      }
    }
    return found.sort(byRank);
  }

  /** The stretches that may be pieces, by their hash. */
  #piecesIn(text: string): Map<string, string> {
    const pieces = new Map<string, string>();
    for (let from = 0; from < text.length; from++) {
      const lastEnd = Math.min(text.length, from + MAX_PIECE_LENGTH);
      for (let to = from + 1, hint = 0; to <= lastEnd; to++) {
        hint = nextHint(hint, text.charCodeAt(to - 1));
        const stands = STANDS.anywhere | (from === 0 ? STANDS.atStart : 0) | (to === text.length ? STANDS.atEnd : 0);
        if (((this.#standsByHint[hint] ?? 0) & stands) === 0) continue;
        const stretch = text.slice(from, to);
        const hash = this.#hashesByStretch.get(stretch) ?? hashPiece(this.#salt, stretch);
        this.#hashesByStretch.set(stretch, hash);
        pieces.set(hash, stretch);
      }
    }
    return pieces;
  }
}

/** `isWanted` picks the groups to look in. */
export function nameLookup(
  { salt, groups }: SourceFacts,
  isWanted: (kind: SourceKind, strength: Strength) => boolean = () => true,
): NameLookup {
  const entriesByHash = new Map<string, Entry[]>();
  const patterns = new HashedPatterns(salt);
  let rank = 0;
  for (const { kind, strength, names } of groups) {
    for (const hashed of isWanted(kind, strength) ? names : []) {
      for (const [hash, spelling] of spellingsOf(hashed)) {
        const entry = {
          spelling,
          kind: kind === 'address' ? 'any' : kind,
          strength,
          rank: rank++,
          lineCount: hashed[3],
          places: hashed[4],
        };
        if (hasHoles(hash)) patterns.add(hash, entry);
        else append(entriesByHash, hash, entry);
      }
    }
  }
  const entriesOf = (text: string | undefined): Entry[] =>
    (text !== undefined && entriesByHash.get(saltedHash(salt, text))) || [];
  return {
    names: (name) =>
      [...entriesOf(name), ...entriesOf(withOpenJoints(name))]
        .map((entry) => ({ ...entry, pattern: [name] }))
        .sort(byRank),
    patterns: (text) => patterns.within(text),
  };
}

/** Whether a source has just this text, and not one that differs in its capitals or its joints. */
export function isAsWritten({ spelling }: FoundName): boolean {
  return spelling === 'unchanged' || spelling === 'with-capitals';
}
