// Adds up the names of many files, in memory that grows with the number of different names and not with the text.
import type { NameGroup, WrittenName } from '../../contracts/results/source-facts.ts';
import { keepsEachPlace, SOURCE_KINDS, type SourceKind } from '../../contracts/results/source-names.ts';
import type { Strength } from '../../contracts/results/verdict.ts';
import { markedText } from '../pattern.ts';
import { readSource } from './read-source.ts';

/** @limit evidence Source lines listed: {MAX_PLACES_PER_NAME} a name and {MAX_PLACES} in all, then `hasMoreSources`. */
export const MAX_PLACES_PER_NAME = 100;
/** Past this many, a name keeps only its first place. */
const MAX_PLACES = 2_000_000;

export interface SourceText {
  file: string;
  text: string;
  ignoredLines: number[];
}

type Names = Map<string, WrittenName>;

export class NameTable {
  readonly files: string[] = [];
  nameCount = 0;
  #placeCount = 0;
  readonly #groups = Object.fromEntries(
    SOURCE_KINDS.map((kind) => [kind, { name: new Map(), pattern: new Map(), guess: new Map() }]),
  ) as Record<SourceKind, Record<Strength, Names>>;

  /** `ignoredLines` are no evidence. */
  add(path: string, text: string, ignoredLines: number[] = []): void {
    const file = this.files.push(path) - 1;
    readSource(path, text, (claim, strength, offset, locate) => {
      // That sources make elements goes without saying.
      if (claim.kind === 'change') return;
      const [kind, name] = [claim.kind as SourceKind, markedText(claim.pattern)];
      const names = this.#groups[kind][strength];
      const known = names.get(name);
      if (known && !keepsEachPlace(kind, strength)) return;
      if (known && known[1] > MAX_PLACES_PER_NAME) return;
      const { line } = locate(offset, name);
      if (ignoredLines.includes(line)) return;
      if (known) return this.#addPlace(known, file, line);
      // A piece of a string would keep the whole file in memory.
      const copy = Buffer.from(name).toString();
      names.set(copy, [copy, 1, [file, line]]);
      this.nameCount++;
    });
  }

  /** Adds the files and groups of another table, as if each of its files were added here. */
  merge(files: string[], groups: NameGroup[]): void {
    const firstFile = this.files.length;
    this.files.push(...files);
    for (const { kind, strength, names } of groups) {
      for (const [name, count, places] of names) {
        const known = this.#groups[kind][strength].get(name);
        if (known && !keepsEachPlace(kind, strength)) continue;
        const written = known ?? [name, 0, []];
        if (!known) this.#groups[kind][strength].set(name, written);
        if (!known) this.nameCount++;
        written[1] = Math.min(written[1] + count, MAX_PLACES_PER_NAME + 1);
        for (let at = 0; at < places.length; at += 2)
          this.#keepPlace(written, firstFile + (places[at] ?? 0), places[at + 1] ?? 0);
      }
    }
  }

  groups(): NameGroup[] {
    return SOURCE_KINDS.flatMap((kind) => {
      const { name, pattern, guess } = this.#groups[kind];
      const onlyGuessed = [...guess.values()].filter(([each]) => !name.has(each) && !pattern.has(each));
      const groups: NameGroup[] = [
        { kind, strength: 'name', names: [...name.values()] },
        { kind, strength: 'pattern', names: [...pattern.values()] },
        { kind, strength: 'guess', names: onlyGuessed },
      ];
      return groups.filter(({ names }) => names.length > 0);
    });
  }

  #addPlace(written: WrittenName, file: number, line: number): void {
    const places = written[2];
    if (places.at(-2) === file && places.at(-1) === line) return;
    written[1]++;
    this.#keepPlace(written, file, line);
  }

  #keepPlace([, , places]: WrittenName, file: number, line: number): void {
    const hasRoom = places.length === 0 || (places.length < 2 * MAX_PLACES_PER_NAME && this.#placeCount++ < MAX_PLACES);
    if (hasRoom) places.push(file, line);
  }
}

/** The names that some files write. Their places count the files from the first of these. */
export function namesOf(batch: SourceText[]): NameGroup[] {
  const table = new NameTable();
  for (const { file, text, ignoredLines } of batch) table.add(file, text, ignoredLines);
  return table.groups();
}
