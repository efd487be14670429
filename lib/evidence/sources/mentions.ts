// Where a project's sources write a name.
import type { SourceFacts, SourcePlace, WrittenIn } from '../../contracts/results/source-facts.ts';
import { keepsEachPlace } from '../../contracts/results/source-names.ts';
import type { Evidence } from '../../contracts/results/verdict.ts';
import { matchesWildcards } from '../../text/wildcards.ts';
import { mentionOfWords, stronger } from '../fact-index.ts';
import { HOLES, isHole, markedText, NAME, spelledOut } from '../pattern.ts';
import { type FoundName, isAsWritten, type NameLookup, nameLookup } from './name-lookup.ts';
import { MAX_PLACES_PER_NAME } from './name-table.ts';

const STARTS_WITH_PREFIX = new RegExp(`^[\\w-]+[-_][${HOLES.any}${HOLES.number}]`);

function placesOf({ files }: SourceFacts, { pattern, places }: FoundName): SourcePlace[] {
  return Array.from({ length: places.length / 2 }, (_, index) => ({
    file: files[places[2 * index] ?? 0] ?? '',
    line: places[2 * index + 1] ?? 1,
    ...(pattern.some(isHole) && { pattern: spelledOut(pattern) }),
  }));
}

/** The first place of a name. */
export function evidenceAt(
  { files }: SourceFacts,
  { places: [file = 0, line = 1], pattern, strength }: Pick<FoundName, 'places' | 'pattern' | 'strength'>,
): Evidence {
  return { file: files[file] ?? '', line, text: spelledOut(pattern), strength };
}

/** The names that equal a text, and then the patterns that match it. */
export function findNames(lookup: NameLookup, text: string): FoundName[] {
  return [
    ...lookup.names(text),
    ...lookup.patterns(text).filter(({ pattern }) => matchesWildcards(spelledOut(pattern).split('*'), text)),
  ];
}

/**
 * The lines to look at when a class is renamed: class attributes first, then other strings, then the patterns that can
 * build it. A pattern in a string outside any class attribute is listed only if it starts with the name's own prefix.
 */
export function classPlaceFinder(facts: SourceFacts): (className: string) => WrittenIn {
  const lookup = nameLookup(facts, keepsEachPlace);
  const isListed = (found: FoundName): boolean =>
    isAsWritten(found) &&
    (found.kind === 'class' || found.strength === 'name' || STARTS_WITH_PREFIX.test(markedText(found.pattern)));
  return (className) => {
    const found = findNames(lookup, className).filter(isListed);
    const byLine = new Map<string, SourcePlace>();
    for (const place of found.flatMap((each) => placesOf(facts, each))) {
      const key = `${place.line} ${place.file}`;
      if (!byLine.has(key)) byLine.set(key, place);
    }
    const isCut =
      byLine.size > MAX_PLACES_PER_NAME || found.some(({ lineCount, places }) => lineCount > places.length / 2);
    return { sources: [...byLine.values()].slice(0, MAX_PLACES_PER_NAME), ...(isCut && { hasMoreSources: true }) };
  };
}

/** Finds where a string or a style could name keyframes, a font family or a custom property. */
export function mentionFinder(
  facts: SourceFacts,
  lookup: NameLookup = nameLookup(facts),
): (name: string) => Evidence | undefined {
  const counts = ({ pattern, kind, spelling }: FoundName): boolean =>
    (kind === 'text' || kind === 'any') &&
    spelling !== 'respelled' &&
    (!pattern.includes(NAME) || /\p{L}{3}/u.test(markedText(pattern)));
  const mentionOf = (word: string): Evidence | undefined =>
    findNames(lookup, word)
      .filter(counts)
      .map((found) => evidenceAt(facts, found))
      .reduce(stronger, undefined);
  return (name) => mentionOfWords(name, mentionOf);
}
