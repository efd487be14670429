// Answers, from tables of facts: could this name appear, and who says so?
import type { Change, FactKind } from '../contracts/results/fact.ts';
import { type Evidence, rankOfStrength } from '../contracts/results/verdict.ts';
import type { Changes, NameKind } from '../css/relax.ts';
import type { FactTable, PlacedFact } from './lookup/fact-table.ts';
import { memoized } from '../collections/maps.ts';
import { matchesPattern, needsVocabulary, type Vocabulary } from './lookup/match-pattern.ts';
import { type FactSource, tableOfText } from './lookup/text-table.ts';

export type { FactSource };

/** Names are in lower case. Each answer is the strongest evidence, and of equals that of the earliest table. */
export interface FactIndex extends Changes<Evidence> {
  does(change: Change): Evidence | undefined;
  /** Whether code names a class, so that renaming it would break something. A guess does not count. */
  scriptsName(className: string): boolean;
  /** Where code looks for a class or toggles it, as opposed to rendering it. */
  hookOf(className: string): Evidence | undefined;
  /** Whether code may put this very class on an element or take it off, as opposed to only looking for it. */
  toggles(className: string): boolean;
  /** Whether the whole name is seen to end up as a class or an attribute, as opposed to being a string that might. */
  writes(kind: 'class' | 'attribute', name: string): boolean;
  /**
   * Where the map of a CSS module hands a name on, with no read of it in sight. `adds` leaves those out.
   * `isExplained` sets a map aside, given its signature and how many of the page's maps have that.
   */
  exports(name: string, isExplained?: (signature: string, mapCount: number) => boolean): Evidence | undefined;
  /** Whether a class is in a selector of CSS text that a script holds. */
  styles(className: string): boolean;
  /** Any string or pattern that may spell a keyframes name, a font family or a custom property, given in any case. */
  mentions(name: string): Evidence | undefined;
}

type Test = (fact: PlacedFact) => boolean;

const ofKind =
  (...kinds: FactKind[]): Test =>
  ({ kind }) =>
    kinds.includes(kind);

const canBeClass = ofKind('class', 'value', 'any');
const canBeId = ofKind('id', 'value', 'any');
const canBeAttribute = ofKind('attribute', 'value', 'any');
const canBeCustomTag = ofKind('tag', 'value', 'any');
const canBeTag = ofKind('tag', 'value');
const isWholeString = ofKind('class', 'value', 'exported');
const isCode: Test = ({ role }) => role === 'code';
const isLookup: Test = (fact) => isCode(fact) && fact.kind === 'lookup';
const isJoin: Test = (fact) => canBeClass(fact) && fact.pattern.length > 1;
const hasSeparator: Test = ({ pattern }) => pattern.some((part) => typeof part === 'string' && /[-_]/.test(part));
/** `size-*` spells words of its own, which a longer join may take in. `y-*` is too short to say so. */
const hasPrefix: Test = (fact) =>
  isJoin(fact) && typeof fact.pattern[0] === 'string' && /\w\w[-_]$/.test(fact.pattern[0]);

/** Of equals, the first. */
export function stronger(first: Evidence | undefined, second: Evidence | undefined): Evidence | undefined {
  return !first || (second && rankOfStrength(second.strength) > rankOfStrength(first.strength)) ? second : first;
}

function strongestOf(facts: PlacedFact[], counts: Test): Evidence | undefined {
  return facts.reduce<Evidence | undefined>(
    (best, fact) => (counts(fact) ? stronger(best, fact.evidence) : best),
    undefined,
  );
}

/** A font such as `Open Sans` is kept as its words, and is mentioned if each of them is. */
export function mentionOfWords(name: string, mentionOf: (word: string) => Evidence | undefined): Evidence | undefined {
  const mentions = name.toLowerCase().trim().split(/\s+/).map(mentionOf);
  return mentions.includes(undefined) ? undefined : mentions[0];
}

/** For the texts of a page. `ignored` are the patterns of `--ignore-evidence`. */
export function indexFacts(sources: FactSource[], ignored: readonly string[] = []): FactIndex {
  return indexTables(sources.filter(({ facts }) => facts.length > 0).map((source) => tableOfText(source, ignored)));
}

export function indexTables(tables: FactTable[]): FactIndex {
  const exact = memoized((name) => tables.flatMap((table) => table.exact(name)));
  const patterns = memoized((name) => tables.flatMap((table) => table.patterns(name)));
  const spelled = memoized((name) => [
    ...exact(name),
    ...patterns(name).filter(({ pattern }) => !needsVocabulary(pattern)),
  ]);
  /** The patterns that match with the words of these tables. */
  const guessed = memoized((name) =>
    patterns(name).filter(({ pattern }) => needsVocabulary(pattern) && matchesPattern(pattern, name, vocabulary)),
  );
  const vocabulary: Vocabulary = {
    word: (text) =>
      exact(text).some((fact) => canBeClass(fact) || isWholeString(fact)) || spelled(text).some(hasPrefix),
    string: (text) => exact(text).some(isWholeString),
    result: (text) => exact(text).some(ofKind('result')),
    name: memoized(
      (text): boolean =>
        spelled(text).some((fact) => isWholeString(fact) || isJoin(fact)) ||
        guessed(text).some((fact) => isJoin(fact) && hasSeparator(fact)),
    ),
  };

  /** Patterns with words are the slowest to try, and never more than a guess. */
  function evidenceFor(name: string, counts: Test): Evidence | undefined {
    return strongestOf(spelled(name), counts) ?? strongestOf(guessed(name), counts);
  }

  const mapCountOf = (signature: string): number =>
    new Set(
      exact(signature)
        .filter(ofKind('map'))
        .map(({ tie }) => tie),
    ).size;

  const does = memoized((change: Change) =>
    tables.flatMap((table) => table.changes(change)).reduce(stronger, undefined),
  );
  const copiesText = stronger(does('copies-text'), does('copies-addresses'));
  const addsClass = memoized(
    (name) => evidenceFor(name, canBeClass) ?? (exact(name).some(ofKind('text')) ? copiesText : undefined),
  );
  // An attribute's value may become a tag only where elements are made, and an id only where ids are set.
  const [setsIds, makesElements] = [exact('id').some(isCode), does('creates') !== undefined];
  const adders: Record<NameKind, (name: string) => Evidence | undefined> = {
    class: addsClass,
    part: addsClass,
    id: memoized((name) => evidenceFor(name, (fact) => canBeId(fact) && (setsIds || fact.role !== 'value'))),
    attribute: memoized((name) => evidenceFor(name, canBeAttribute)),
    tag: memoized((name) => {
      const fits = name.includes('-') ? canBeCustomTag : canBeTag;
      return evidenceFor(name, (fact) => fits(fact) && (makesElements || fact.role !== 'value'));
    }),
  };

  return {
    adds: (kind, name) => adders[kind](name),
    removes: (kind, name) =>
      kind === 'tag' ? undefined : stronger(strongestOf(spelled(name), isLookup), does('overwrites')),
    does,
    scriptsName: (name) =>
      spelled(name).some(
        (fact) =>
          fact.evidence.strength !== 'guess' &&
          (isLookup(fact) || fact.kind === 'exported' || (isCode(fact) && canBeClass(fact))),
      ),
    hookOf: (name) =>
      strongestOf(
        spelled(name),
        (fact) => fact.evidence.strength !== 'guess' && (isLookup(fact) || fact.kind === 'hook'),
      ),
    toggles: (name) => exact(name).some(({ kind, evidence }) => kind === 'hook' && evidence.strength === 'name'),
    writes: (kind, name) => exact(name).some((fact) => fact.kind === kind && fact.evidence.strength === 'name'),
    exports: (name, isExplained) =>
      strongestOf(exact(name), ({ kind, tie = '' }) => kind === 'exported' && !isExplained?.(tie, mapCountOf(tie))),
    styles: (name) => exact(name).some(ofKind('styled')),
    mentions: (name) =>
      mentionOfWords(name, (word) => evidenceFor(word, ({ kind }) => kind !== 'styled' && kind !== 'hook')),
  };
}
