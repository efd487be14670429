// Puts the stored facts of a project's sources into the index that pages ask.
import type { SourceFacts } from '../../contracts/results/source-facts.ts';
import { isOfModule } from '../../contracts/results/source-names.ts';
import type { Evidence } from '../../contracts/results/verdict.ts';
import type { Changes } from '../../css/relax.ts';
import { digest } from '../../text/digest.ts';
import { indexTables, stronger } from '../fact-index.ts';
import type { FactTable, PlacedFact } from '../lookup/fact-table.ts';
import { memoized } from '../../collections/maps.ts';
import { mayMatch } from '../lookup/match-pattern.ts';
import { markedText, WORD } from '../pattern.ts';
import { HTML_TAGS } from '../text/tags.ts';
import { type BuiltNames, builtNamesOf } from './built-names.ts';
import { evidenceAt, mentionFinder } from './mentions.ts';
import { byRank, type FoundName, isAsWritten, type NameLookup, nameLookup } from './name-lookup.ts';

function placed(facts: SourceFacts, found: FoundName): PlacedFact[] {
  const { pattern, kind, strength, spelling } = found;
  if (isOfModule(kind)) return [];
  const isRespelled = spelling === 'respelled';
  const fact: PlacedFact = {
    // A string may be the name of a tag, or a part of a joined name. An identifier is taken for neither.
    kind: kind === 'any' && strength === 'name' ? 'value' : kind,
    pattern,
    role: 'template',
    evidence: evidenceAt(facts, isRespelled ? { ...found, strength: 'guess' } : found),
  };
  // As in `tag.nav`.
  const mayMakeTag = fact.kind === 'any' && !isRespelled && HTML_TAGS.has(markedText(pattern));
  return mayMakeTag ? [fact, { ...fact, kind: 'tag' }] : [fact];
}

/** `data: { user_id: 1 }` and `dataset.userId` both make `data-user-id`. */
function attributeFamilies(facts: SourceFacts, lookup: NameLookup): PlacedFact[] {
  return ['data', 'dataset', 'aria']
    .flatMap((name) => lookup.names(name).filter((found) => found.kind === 'any' && isAsWritten(found)))
    .sort(byRank)
    .map((found) => ({
      kind: 'attribute',
      pattern: [`${markedText(found.pattern).slice(0, 4)}-`, WORD],
      role: 'template',
      evidence: evidenceAt(facts, { ...found, strength: 'guess' }),
    }));
}

/** `btn-*` says more than `*-lg`, and that more than `*-*`. */
function vaguenessOf({ pattern }: PlacedFact): number {
  const isTelling = (part: unknown): boolean => typeof part === 'string' && part.length > 1;
  return isTelling(pattern[0]) ? 0 : isTelling(pattern.at(-1)) ? 1 : 2;
}

/** Version 1 kept only a fingerprint of each value that it took for a secret. It may be a class, such as `fa-lock`. */
function secretFinder(facts: SourceFacts): FactTable['exact'] {
  const placesByPrint = new Map(facts.fingerprints?.map(([print, , places]) => [print, places]));
  return (name) => {
    const places = placesByPrint.size > 0 && placesByPrint.get(digest(name).slice(0, 4));
    if (!places) return [];
    const evidence = evidenceAt(facts, { places, pattern: ['(a value that may be a secret)'], strength: 'guess' });
    return [{ kind: 'any', pattern: [name], role: 'template', evidence }];
  };
}

function tableOfSources(facts: SourceFacts, lookup: NameLookup): FactTable {
  const [families, secretsNamed] = [attributeFamilies(facts, lookup), secretFinder(facts)];
  const placedPattern = memoized((found: FoundName) => placed(facts, found));
  const markup = facts.groups.find(({ kind, strength }) => kind === 'tag' && strength === 'name') ?? facts.groups[0];
  const makesElements = markup
    ? [evidenceAt(facts, { places: markup.names[0]?.[4] ?? [], pattern: ['(markup)'], strength: markup.strength })]
    : [];
  return {
    changes: (change) => (change === 'creates' || change === 'reshapes' ? makesElements : []),
    exact: (name) => [...lookup.names(name).flatMap((found) => placed(facts, found)), ...secretsNamed(name)],
    patterns: (name) =>
      [...lookup.patterns(name).flatMap(placedPattern), ...families]
        .filter(({ pattern }) => mayMatch(pattern, name))
        .sort((a, b) => vaguenessOf(a) - vaguenessOf(b)),
  };
}

export interface SourceIndex extends Changes<Evidence>, Pick<BuiltNames, 'showsReadsOf'> {
  /** Where a string or a style could name keyframes, a font family or a custom property. */
  mentions(name: string): Evidence | undefined;
}

/** What the sources could do to any page. Evidence quotes nothing but the name that was asked about, or pieces of it. */
export function indexSources(facts: SourceFacts): SourceIndex {
  const lookup = nameLookup(facts, (kind) => !isOfModule(kind));
  const { adds: writes, does } = indexTables([tableOfSources(facts, lookup)]);
  const { readOf, markedBy, showsReadsOf } = builtNamesOf(facts);
  const mentionOf = mentionFinder(facts, lookup);
  const adds: SourceIndex['adds'] = (kind, name) => {
    const built = kind === 'class' || kind === 'id' ? readOf(name) : undefined;
    const mark = kind === 'class' || kind === 'attribute' ? markedBy(name) : undefined;
    return stronger(writes(kind, name), built ?? mark);
  };
  return {
    adds,
    // What a template writes on one page it may leave out on another.
    removes: (kind, name) => (kind === 'tag' ? undefined : adds(kind, name)),
    does,
    mentions: memoized((name) => mentionOf(name) ?? readOf(name.toLowerCase())),
    showsReadsOf,
  };
}
