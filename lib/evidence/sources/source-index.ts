// Puts the stored facts of a project's sources into the index that pages ask.
import type { NameFact, Pattern } from '../../contracts/results/fact.ts';
import type { SourceFacts } from '../../contracts/results/source-facts.ts';
import type { Evidence, Strength } from '../../contracts/results/verdict.ts';
import type { Changes } from '../../css/relax.ts';
import { digest } from '../../text/digest.ts';
import { type FactLookup, indexTables, memoized } from '../fact-index.ts';
import { matchesPattern, needsVocabulary } from '../lookup/match-pattern.ts';
import { mentionFinder } from './mentions.ts';
import { type FoundName, isAsWritten, type NameLookup, nameLookup } from './name-lookup.ts';
import { patternOf, spelledOut } from './patterns.ts';
import { HTML_TAGS } from './tags.ts';

/** Longer names are only looked up whole. */
const MAX_MATCHED_NAME_LENGTH = 200;

/** The index takes the sources for one text, with a line for each name. This gives a name its line. */
type LineOf = (found: FoundName) => number;

function factsOf(found: FoundName, lineOf: LineOf): NameFact[] {
  const { name, kind, strength, spelling } = found;
  const fact: NameFact = {
    // A string may be the name of a tag, or a part of a joined name. An identifier is taken for neither.
    kind: kind === 'any' && strength === 'name' ? 'value' : kind,
    pattern: patternOf(name),
    strength,
    line: lineOf(found),
    text: spelledOut(name),
  };
  if (spelling === 'respelled') return [{ ...fact, strength: 'guess' }];
  return kind === 'any' && strength === 'guess' && HTML_TAGS.has(name) ? [fact, { ...fact, kind: 'tag' }] : [fact];
}

/** `data: { user_id: 1 }` and `dataset.userId` both make `data-user-id`. */
function attributeFamilies(lookup: NameLookup, lineOf: LineOf): NameFact[] {
  return ['data', 'dataset', 'aria']
    .flatMap((name) => lookup.names(name).filter((found) => found.kind === 'any' && isAsWritten(found)))
    .sort((a, b) => a.rank - b.rank)
    .map((found) => {
      const pattern: Pattern = [`${found.name.slice(0, 4)}-`, { hole: 'word' }];
      return { kind: 'attribute', pattern, strength: 'guess', line: lineOf(found), text: found.name };
    });
}

/** `btn-*` says more than `*-lg`, and that more than `*-*`. */
function vaguenessOf({ pattern }: NameFact): number {
  const isTelling = (part: Pattern[number] | undefined): boolean => typeof part === 'string' && part.length > 1;
  return isTelling(pattern[0]) ? 0 : isTelling(pattern.at(-1)) ? 1 : 2;
}

function tableOf(lookup: NameLookup, lineOf: LineOf): FactLookup {
  const families = attributeFamilies(lookup, lineOf);
  const factsByPattern = new Map<FoundName, NameFact[]>();
  function factsOfPattern(found: FoundName): NameFact[] {
    if (!factsByPattern.has(found)) factsByPattern.set(found, factsOf(found, lineOf));
    return factsByPattern.get(found) ?? [];
  }
  /** The patterns that match if the sources have every word. */
  const candidates = memoized((name) =>
    name.length > MAX_MATCHED_NAME_LENGTH
      ? []
      : [...lookup.patterns(name).flatMap(factsOfPattern), ...families]
          .filter(({ pattern }) => matchesPattern(pattern, name, () => true))
          .sort((a, b) => vaguenessOf(a) - vaguenessOf(b) || a.line - b.line),
  );
  const exact = memoized((name) => lookup.names(name).flatMap((found) => factsOf(found, lineOf)));
  return {
    changes: () => [],
    mayName: (name) => exact(name).length + candidates(name).length > 0,
    exact,
    matching: (name) => candidates(name).filter(({ pattern }) => !needsVocabulary(pattern)),
    matchingWith: (name, vocabulary) =>
      candidates(name).filter(({ pattern }) => needsVocabulary(pattern) && matchesPattern(pattern, name, vocabulary)),
  };
}

const fingerprintOf = (name: string): string => digest(name.toLowerCase()).slice(0, 4);

export interface SourceIndex extends Changes<Evidence> {
  /** Where a string or a style could name keyframes, a font family or a custom property. */
  mentions(name: string): Evidence | undefined;
}

/** What the sources could do to any page. Evidence quotes nothing but the name that was asked about, or pieces of it. */
export function indexSources(facts: SourceFacts): SourceIndex {
  const { files, groups, fingerprints = [] } = facts;
  const lookup = nameLookup(facts);
  const placesByLine = new Map<number, number[]>();
  const table = tableOf(lookup, ({ rank, places }) => {
    placesByLine.set(rank + 1, places);
    return rank + 1;
  });
  const index = indexTables([{ source: { file: '', firstLine: 1, role: 'template', facts: [] }, table }]);

  function evidenceAt([file = 0, line = 1]: number[], text: string, strength: Strength): Evidence {
    return { file: files[file] ?? '', line, text, strength };
  }

  const byFingerprint = new Map(
    fingerprints.map(([print, , places]) => [print, evidenceAt(places, '(a value that may be a secret)', 'guess')]),
  );
  const quoted = new Map<Evidence, Evidence>();
  const adds: Changes<Evidence>['adds'] = (kind, name) => {
    const found = index.adds(kind, name);
    if (!found) return byFingerprint.size > 0 && kind !== 'tag' ? byFingerprint.get(fingerprintOf(name)) : undefined;
    if (!quoted.has(found))
      quoted.set(found, evidenceAt(placesByLine.get(found.line) ?? [], found.text, found.strength));
    return quoted.get(found);
  };
  const markup = groups.find(({ kind, strength }) => kind === 'tag' && strength === 'name') ?? groups[0];
  const makesElements = markup && evidenceAt(markup.names[0]?.[4] ?? [], '(markup)', markup.strength);
  return {
    adds,
    mentions: memoized(mentionFinder(facts, lookup)),
    // What a template writes on one page it may leave out on another.
    removes: (kind, name) => (kind === 'tag' ? undefined : adds(kind, name)),
    does: (change) => (change === 'creates' || change === 'reshapes' ? makesElements : undefined),
  };
}
