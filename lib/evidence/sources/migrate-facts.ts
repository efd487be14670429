// Version 1 of the facts held its names in clear. They are hashed when such a run or request is read.
import type { SourceFacts, StoredFacts } from '../../contracts/results/source-facts.ts';
import { digest } from '../../text/digest.ts';
import { hashFacts } from './hash-facts.ts';

/** All that version 1 kept of a value that it took for a secret. It may be a class, as in `'password' => 'fa-lock'`. */
export function fingerprintOf(name: string): string {
  return digest(name.toLowerCase()).slice(0, 4);
}

export function migrateFacts(stored: StoredFacts): SourceFacts {
  if (stored.formatVersion !== 1) return stored;
  const groups = stored.groups.flatMap(({ kind, ...group }) => (kind === 'secret' ? [] : [{ kind, ...group }]));
  const fingerprints = stored.groups.flatMap(({ kind, names }) => (kind === 'secret' ? names : []));
  return { ...hashFacts({ ...stored, groups }), fingerprints };
}
