// Puts the stored facts of a project's sources into the index that pages ask.
import type { Fact, NameFact, Pattern } from '../../contracts/fact.ts';
import type { SourceFacts } from '../../contracts/source-facts.ts';
import type { SourceKind } from '../../contracts/source-names.ts';
import type { Evidence, Strength } from '../../contracts/verdict.ts';
import type { Changes } from '../../css/relax.ts';
import { indexFacts, memoized } from '../fact-index.ts';
import { mentionFinder } from './mentions.ts';
import { patternOf, spelledOut } from './patterns.ts';
import { fingerprintOf } from './secrets.ts';
import { HTML_TAGS } from './tags.ts';

/** Code turns `isOpen` and `is_open` into `is-open`, and the model `BlogPost` into `blog_post`. */
function otherSpellingsOf(name: string): string[] {
  if (!/[a-z\d][A-Z]|[a-zA-Z\d]_[a-zA-Z\d]/.test(name)) return [];
  const words = name.split(/(?<=[a-z\d])(?=[A-Z])|(?<=[a-zA-Z\d])_(?=[a-zA-Z\d])/).map((word) => word.toLowerCase());
  return [words.join('-'), words.join('_')].filter((spelling) => spelling !== name.toLowerCase());
}

/** Each kind, name and strength that a stored name stands for. */
function* meaningsOf(
  kind: SourceKind,
  name: string,
  strength: Strength,
): Generator<[NameFact['kind'], string, Strength]> {
  const lowered = name.toLowerCase();
  if (kind === 'secret') return;
  // A string may be the name of a tag, or a part of a joined name. An identifier is taken for neither.
  const factKind = kind === 'any' && strength === 'name' ? 'value' : kind;
  yield [factKind, lowered, strength];
  if (kind !== 'any' && kind !== 'attribute') return;
  if (kind === 'any' && strength === 'guess' && HTML_TAGS.has(lowered)) yield ['tag', lowered, 'guess'];
  for (const spelling of otherSpellingsOf(name)) yield [factKind, spelling, 'guess'];
}

export interface SourceIndex extends Changes<Evidence> {
  /** Where a string or a style could name keyframes, a font family or a custom property. */
  mentions(name: string): Evidence | undefined;
}

/** What the sources could do to any page. */
export function indexSources(sourceFacts: SourceFacts): SourceIndex {
  const { files, groups } = sourceFacts;
  // The index asks each of its texts in turn, which for thousands of files would be slow. So they go in as one text
  // with a line for each name, and that line leads back to the file.
  const lines: { name: string; places: number[] }[] = [];
  const facts: Fact[] = [];
  const secrets = new Map<string, number>();
  for (const { kind, strength, names } of groups) {
    for (const [name, , places] of names) {
      const line = lines.push({ name, places });
      if (kind === 'secret') secrets.set(name, line);
      // `data: { user_id: 1 }` and `dataset.userId` both make `data-user-id`.
      if (kind === 'any' && /^(data|dataset|aria)$/.test(name)) {
        const pattern: Pattern = [`${name.slice(0, 4)}-`, { hole: 'word' }];
        facts.push({ kind: 'attribute', pattern, strength: 'guess', line, text: '' });
      }
      for (const meaning of meaningsOf(kind, name, strength)) {
        facts.push({ kind: meaning[0], pattern: patternOf(meaning[1]), strength: meaning[2], line, text: '' });
      }
    }
  }
  const index = indexFacts([{ file: '', firstLine: 1, role: 'template', facts }]);

  const quoted = new Map<string, Evidence>();
  function quote(line: number, strength: Strength | undefined, text?: string): Evidence {
    const { name = '', places: [file = 0, lineInFile = 1] = [] } = lines[line - 1] ?? {};
    const key = `${line} ${strength}`;
    const evidence = quoted.get(key) ?? {
      file: files[file] ?? '',
      line: lineInFile,
      text: text ?? spelledOut(name),
      strength,
    };
    quoted.set(key, evidence);
    return evidence;
  }

  const adds: Changes<Evidence>['adds'] = (kind, name) => {
    const found = index.adds(kind, name);
    if (found) return quote(found.line, found.strength);
    const line = secrets.size > 0 && kind !== 'tag' ? secrets.get(fingerprintOf(name)) : undefined;
    return line === undefined ? undefined : quote(line, 'guess', '(a value that may be a secret)');
  };
  const markup = facts.find(({ kind, strength }) => kind === 'tag' && strength === 'name') ?? facts[0];
  const makesElements = markup && quote(markup.line, markup.strength);
  return {
    adds,
    mentions: memoized(mentionFinder(sourceFacts)),
    // What a template writes on one page it may leave out on another.
    removes: (kind, name) => (kind === 'tag' ? undefined : adds(kind, name)),
    does: (change) => (change === 'creates' || change === 'reshapes' ? makesElements : undefined),
  };
}
