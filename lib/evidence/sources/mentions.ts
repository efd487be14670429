// Where a project's sources write a name.
import type { SourceFacts, SourcePlace, WrittenIn, WrittenName } from '../../contracts/source-facts.ts';
import { HOLES } from '../../contracts/source-names.ts';
import type { Evidence } from '../../contracts/verdict.ts';
import { MAX_PLACES_PER_NAME } from './name-table.ts';
import { hasHoles, matcherOf, spelledOut } from './patterns.ts';

function placesOf({ files }: SourceFacts, [name, , places]: WrittenName): SourcePlace[] {
  return Array.from({ length: places.length / 2 }, (_, index) => ({
    file: files[places[2 * index] ?? 0] ?? '',
    line: places[2 * index + 1] ?? 1,
    ...(hasHoles(name) && { pattern: spelledOut(name) }),
  }));
}

/** Finds the names that equal a text, and then the patterns that match it. */
function finderOf(names: WrittenName[], keyOf: (name: string) => string): (text: string) => WrittenName[] {
  const byKey = new Map<string, WrittenName[]>();
  const patterns: { written: WrittenName; matches: (text: string) => boolean }[] = [];
  for (const written of names) {
    const key = keyOf(written[0]);
    if (hasHoles(key)) patterns.push({ written, matches: matcherOf(key) });
    else if (!byKey.get(key)?.push(written)) byKey.set(key, [written]);
  }
  return (text) => {
    const key = keyOf(text);
    return [...(byKey.get(key) ?? []), ...patterns.filter(({ matches }) => matches(key)).map(({ written }) => written)];
  };
}

/**
 * The lines to look at when a class is renamed: class attributes first, then other strings, then the patterns that can
 * build it. A pattern in a string outside any class attribute is listed only if it starts with the name's own prefix.
 */
export function classPlaceFinder(facts: SourceFacts): (className: string) => WrittenIn {
  const namesOf = (kind: string, strength: string): WrittenName[] =>
    facts.groups.find((group) => group.kind === kind && group.strength === strength)?.names ?? [];
  const isPrefix = ([name]: WrittenName): boolean => new RegExp(`^[\\w-]+[-_][${HOLES.any}${HOLES.number}]`).test(name);
  const find = finderOf(
    [
      namesOf('class', 'name'),
      namesOf('any', 'name'),
      namesOf('class', 'pattern'),
      namesOf('any', 'pattern').filter(isPrefix),
    ].flat(),
    (name) => name,
  );
  return (className) => {
    const found = find(className);
    const byLine = new Map<string, SourcePlace>();
    for (const place of found.flatMap((written) => placesOf(facts, written))) {
      const key = `${place.line} ${place.file}`;
      if (!byLine.has(key)) byLine.set(key, place);
    }
    const isCut = byLine.size > MAX_PLACES_PER_NAME || found.some(([, count, places]) => count > places.length / 2);
    return { sources: [...byLine.values()].slice(0, MAX_PLACES_PER_NAME), ...(isCut && { hasMoreSources: true }) };
  };
}

/** Finds where a string or a style could name keyframes, a font family or a custom property. */
export function mentionFinder(facts: SourceFacts): (name: string) => Evidence | undefined {
  const groups = facts.groups.filter(({ kind }) => kind === 'text' || kind === 'any');
  const finders = (['name', 'pattern', 'guess'] as const).map((strength) => ({
    strength,
    find: finderOf(
      groups
        .flatMap((group) => (group.strength === strength ? group.names : []))
        .filter(([name]) => !name.includes(HOLES.name) || /\p{L}{3}/u.test(name)),
      (name) => name.toLowerCase(),
    ),
  }));
  function mentionOf(word: string): Evidence | undefined {
    for (const { strength, find } of finders) {
      const [written] = find(word);
      const [place] = written ? placesOf(facts, written) : [];
      if (written && place) return { file: place.file, line: place.line, text: spelledOut(written[0]), strength };
    }
    return undefined;
  }
  return (name) => {
    // A font such as `Open Sans` is kept as its words.
    const mentions = name.trim().split(/\s+/).map(mentionOf);
    return mentions.includes(undefined) ? undefined : mentions[0];
  };
}
