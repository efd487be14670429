// The edge at which the words of sources become hashes. What comes before it stays in memory.
import { writeJson } from '../../codecs/index.ts';
import type { ClearFacts, HashedName, SourceFacts, WrittenName } from '../../contracts/results/source-facts.ts';
import { keepsEachPlace, SOURCE_FACTS_VERSION, type SourceKind } from '../../contracts/results/source-names.ts';
import type { Strength } from '../../contracts/results/verdict.ts';
import { digest } from '../../text/digest.ts';
import { hasHoles } from '../pattern.ts';
import { hashName, withOpenJoints } from './hashes.ts';

/** Stands for the hash of a name with capitals, where no one asks which they are. */
const HAS_CAPITALS = '^';

/** Code turns `isOpen` and `is_open` into `is-open`, and the model `BlogPost` into `blog_post`. */
function otherSpellingsOf(name: string): string[] {
  if (!/[a-z\d][A-Z]|[a-zA-Z\d]_[a-zA-Z\d]/.test(name)) return [];
  const words = name.split(/(?<=[a-z\d])(?=[A-Z])|(?<=[a-zA-Z\d])_(?=[a-zA-Z\d])/).map((word) => word.toLowerCase());
  const spellings = [words.join('-'), words.join('_')].filter((spelling) => spelling !== name.toLowerCase());
  const [first, second] = spellings.map(withOpenJoints);
  return first !== undefined && first === second && !hasHoles(name) ? [first] : spellings;
}

function hashed(salt: string, kind: SourceKind, strength: Strength, [name, count, places]: WrittenName): HashedName {
  const lowered = name.toLowerCase();
  const asWritten = name === lowered ? '' : keepsEachPlace(kind, strength) ? hashName(salt, name) : HAS_CAPITALS;
  const others = kind === 'any' || kind === 'address' || kind === 'attribute' ? otherSpellingsOf(name) : [];
  return [hashName(salt, lowered), asWritten, others.map((other) => hashName(salt, other)), count, places];
}

/**
 * The salt comes from all the names. So the same sources always give the same facts, as a repeated request needs, and
 * no table of hashes can be made beforehand or serve for two projects.
 */
export function hashFacts({ files, stylesheets, groups, warnings, gaps }: ClearFacts): SourceFacts {
  const salt = digest(writeJson(groups));
  return {
    formatVersion: SOURCE_FACTS_VERSION,
    salt,
    files,
    stylesheets,
    groups: groups.map(({ kind, strength, names }) => ({
      kind,
      strength,
      names: names.map((written) => hashed(salt, kind, strength, written)),
    })),
    warnings,
    gaps,
  };
}
