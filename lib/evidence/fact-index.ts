// Answers, from the facts of all of a page's scripts and templates: could this name appear, and who says so?
import type { Change, Fact, FactKind, NameFact } from '../contracts/results/fact.ts';
import { type Evidence, rankOfStrength } from '../contracts/results/verdict.ts';
import type { Changes, NameKind } from '../css/relax.ts';
import { isIgnoredEvidence } from '../urls/evidence-pattern.ts';
import { type FactTable, tableOf } from './lookup/fact-table.ts';
import type { Vocabulary } from './lookup/match-pattern.ts';

export interface FactSource {
  file: string;
  /** The line of `file` on which the text starts. */
  firstLine: number;
  /** A class in `code` breaks behaviour if it is renamed. A `value` is an attribute's, and needs a script to act on it. */
  role: 'code' | 'template' | 'value';
  facts: Fact[];
}

/** Names are in lower case. Each answer is the strongest evidence, and of equals that of the earliest source. */
export interface FactIndex extends Changes<Evidence> {
  does(change: Change): Evidence | undefined;
  /** Whether code names a class, so that renaming it would break something. A guess does not count. */
  scriptsName(className: string): boolean;
  /** Whether a class is in a selector of CSS text that a script holds. */
  styles(className: string): boolean;
  /** Any string or pattern that may spell a keyframes name, a font family or a custom property, given in any case. */
  mentions(name: string): Evidence | undefined;
}

interface Found<Kind extends Fact = Fact> {
  fact: Kind;
  source: FactSource;
  /** The first of the fact's lines that is not set aside. */
  line: number;
}

const OUT_OF_SIGHT: FactKind[] = ['any', 'value'];

export function memoized<Value>(compute: (key: string) => Value): (key: string) => Value {
  const known = new Map<string, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined && !known.has(key)) known.set(key, (value = compute(key)));
    return value as Value;
  };
}

/** Of equals, the first. */
export function stronger(first: Evidence | undefined, second: Evidence | undefined): Evidence | undefined {
  return !first || (second && rankOfStrength(second.strength) > rankOfStrength(first.strength)) ? second : first;
}

/** What the index asks of one text's facts. */
export type FactLookup = Pick<FactTable, keyof FactTable>;

/** `ignored` are the patterns of `--ignore-evidence`. */
export function indexFacts(sources: FactSource[], ignored: readonly string[] = []): FactIndex {
  const tables = sources
    .filter(({ facts }) => facts.length > 0)
    .map((source) => ({ source, table: tableOf(source.facts) }));
  return indexTables(tables, ignored);
}

/** Also takes facts that cannot be listed, but only asked for, as the hashed ones of a project's sources. */
export function indexTables(
  tables: { source: FactSource; table: FactLookup }[],
  ignored: readonly string[] = [],
): FactIndex {
  const isIgnored = memoized((place) => {
    const cut = place.indexOf(' ');
    return isIgnoredEvidence(ignored, { file: place.slice(cut + 1), line: Number(place.slice(0, cut)) });
  });

  function firstCountedLine({ line, otherLines = [] }: Fact, { firstLine, file }: FactSource): number | undefined {
    const counts = (each: number): boolean => !isIgnored(`${firstLine + each - 1} ${file}`);
    return counts(line) ? line : otherLines.find(counts);
  }

  function find<Kind extends Fact>(select: (table: FactLookup) => Kind[]): Found<Kind>[] {
    const found: Found<Kind>[] = [];
    for (const { source, table } of tables) {
      for (const fact of select(table)) {
        const line = ignored.length === 0 ? fact.line : firstCountedLine(fact, source);
        if (line !== undefined) found.push({ fact, source, line });
      }
    }
    return found;
  }

  const quoted = new Map<Fact, Evidence>();
  function quote(found: Found[]): Evidence | undefined {
    if (found.length === 0) return undefined;
    const { fact, source, line } = found.reduce((best, next) =>
      rankOfStrength(next.fact.strength) > rankOfStrength(best.fact.strength) ? next : best,
    );
    const evidence = quoted.get(fact) ?? {
      file: source.file,
      line: source.firstLine + line - 1,
      text:
        line === fact.line ? fact.text.replace(/\s+/g, ' ').trim().toWellFormed() : '(as on a line that is set aside)',
      strength: fact.strength,
    };
    quoted.set(fact, evidence);
    return evidence;
  }

  // Most of a stylesheet's names are in no script, and need nothing more.
  const mayName = memoized((name) => tables.some(({ table }) => table.mayName(name)));
  const exact = memoized((name) => find((table) => table.exact(name)));
  const spelled = memoized((name) => [...exact(name), ...find((table) => table.matching(name))]);
  const guessed = memoized((name) => find((table) => table.matchingWith(name, vocabulary)));
  const canBeClass = ({ fact }: Found): boolean =>
    fact.kind === 'class' || fact.kind === 'value' || fact.kind === 'any';
  const isWord = memoized((text) => exact(text).some(canBeClass));
  const isName = memoized(
    (text): boolean =>
      spelled(text).some(
        (found) => canBeClass(found) && (found.fact.kind !== 'any' || found.fact.pattern.length > 1),
      ) ||
      guessed(text).some(
        (found) =>
          canBeClass(found) && found.fact.pattern.some((part) => typeof part === 'string' && /[-_]/.test(part)),
      ),
  );
  const isString = (text: string): boolean =>
    exact(text).some(({ fact }) => fact.kind === 'value' || fact.kind === 'class');
  const isResult = (text: string): boolean => exact(text).some(({ fact }) => fact.kind === 'result');
  const fillers = { word: isWord, string: isString, name: isName, result: isResult };
  const vocabulary: Vocabulary = (hole, text) => fillers[hole](text);

  /** Patterns with words are the slowest to try, and never more than a guess. */
  function evidenceFor(name: string, counts: (found: Found<NameFact>) => boolean): Evidence | undefined {
    return quote(spelled(name).filter(counts)) ?? quote(guessed(name).filter(counts));
  }

  const does = memoized((change) => quote(find((table) => table.changes(change as Change))));
  const isOneOf = (kinds: FactKind[], { fact }: Found<NameFact>): boolean => kinds.includes(fact.kind);
  const isCode = ({ source }: Found): boolean => source.role === 'code';
  // An attribute's value may become a tag only where elements are made, and an id only where ids are set.
  const setsIds = exact('id').some(isCode);
  const copiesText = stronger(does('copies-text'), does('copies-addresses'));
  const addsClass = memoized(
    (name) =>
      evidenceFor(name, canBeClass) ??
      (copiesText && exact(name).some(({ fact }) => fact.kind === 'text') ? copiesText : undefined),
  );
  const adders: Record<NameKind, (name: string) => Evidence | undefined> = {
    class: addsClass,
    part: addsClass,
    id: memoized((name) =>
      evidenceFor(
        name,
        (found) => isOneOf(['id', ...OUT_OF_SIGHT], found) && (setsIds || found.source.role !== 'value'),
      ),
    ),
    attribute: memoized((name) => evidenceFor(name, (found) => isOneOf(['attribute', ...OUT_OF_SIGHT], found))),
    tag: memoized((name) => {
      const kinds: FactKind[] = name.includes('-') ? ['tag', ...OUT_OF_SIGHT] : ['tag', 'value'];
      return evidenceFor(
        name,
        (found) => isOneOf(kinds, found) && (found.source.role !== 'value' || !!does('creates')),
      );
    }),
  };
  const lookedUp = memoized((name) =>
    quote(spelled(name).filter((found) => isCode(found) && isOneOf(['lookup'], found))),
  );

  return {
    adds: (kind, name) => (mayName(name) ? adders[kind](name) : undefined),
    removes: (kind, name) => (kind === 'tag' ? undefined : stronger(lookedUp(name), does('overwrites'))),
    does,
    scriptsName: (name) =>
      mayName(name) &&
      spelled(name).some(
        (found) =>
          isCode(found) && found.fact.strength !== 'guess' && (canBeClass(found) || isOneOf(['lookup'], found)),
      ),
    styles: (name) => exact(name).some(({ fact }) => fact.kind === 'styled'),
    mentions(name) {
      const words = name.toLowerCase().trim().split(/\s+/);
      const found = words.map((word) => evidenceFor(word, ({ fact }) => fact.kind !== 'styled'));
      return found.includes(undefined) ? undefined : found[0];
    },
  };
}
