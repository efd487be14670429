// Where a project's sources write a name.
import type { SourceFacts, SourcePlace, WrittenIn } from '../../contracts/results/source-facts.ts';
import { HOLES, keepsEachPlace } from '../../contracts/results/source-names.ts';
import type { Evidence } from '../../contracts/results/verdict.ts';
import { type FoundName, isAsWritten, type NameLookup, nameLookup } from './name-lookup.ts';
import { MAX_PLACES_PER_NAME } from './name-table.ts';
import { hasHoles, matcherOf, spelledOut } from './patterns.ts';

const STARTS_WITH_PREFIX = new RegExp(`^[\\w-]+[-_][${HOLES.any}${HOLES.number}]`);

function placesOf({ files }: SourceFacts, { name, places }: FoundName): SourcePlace[] {
  return Array.from({ length: places.length / 2 }, (_, index) => ({
    file: files[places[2 * index] ?? 0] ?? '',
    line: places[2 * index + 1] ?? 1,
    ...(hasHoles(name) && { pattern: spelledOut(name) }),
  }));
}

/** The names that equal a text, and then the patterns that match it. */
function find(lookup: NameLookup, text: string): FoundName[] {
  return [...lookup.names(text), ...lookup.patterns(text).filter(({ name }) => matcherOf(name)(text))];
}

/**
 * The lines to look at when a class is renamed: class attributes first, then other strings, then the patterns that can
 * build it. A pattern in a string outside any class attribute is listed only if it starts with the name's own prefix.
 */
export function classPlaceFinder(facts: SourceFacts): (className: string) => WrittenIn {
  const lookup = nameLookup(facts, keepsEachPlace);
  const isListed = (found: FoundName): boolean =>
    isAsWritten(found) && (found.kind === 'class' || found.strength === 'name' || STARTS_WITH_PREFIX.test(found.name));
  return (className) => {
    const found = find(lookup, className).filter(isListed);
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
  const counts = ({ name, kind, spelling }: FoundName): boolean =>
    (kind === 'text' || kind === 'any') &&
    spelling !== 'respelled' &&
    (!name.includes(HOLES.name) || /\p{L}{3}/u.test(name));
  function mentionOf(word: string): Evidence | undefined {
    const all = find(lookup, word.toLowerCase()).filter(counts);
    for (const strength of ['name', 'pattern', 'guess'] as const) {
      const found = all.find((each) => each.strength === strength);
      const [place] = found ? placesOf(facts, found) : [];
      if (found && place) return { file: place.file, line: place.line, text: spelledOut(found.name), strength };
    }
    return undefined;
  }
  return (name) => {
    // A font such as `Open Sans` is kept as its words.
    const mentions = name.trim().split(/\s+/).map(mentionOf);
    return mentions.includes(undefined) ? undefined : mentions[0];
  };
}
