// What the index asks of any facts, wherever they come from.
import type { Change, FactKind, Pattern } from '../../contracts/results/fact.ts';
import type { Evidence } from '../../contracts/results/verdict.ts';

/** A class in `code` breaks behaviour if it is renamed. A `value` is an attribute's, and needs a script to act on it. */
export type Role = 'code' | 'template' | 'value';

/** A name or a pattern, and the place that says so. */
export interface PlacedFact {
  kind: FactKind;
  pattern: Pattern;
  tie?: string;
  role: Role;
  evidence: Evidence;
}

/** Facts are asked for and never listed, since those of a project's sources are hashed. Names are in lower case. */
export interface FactTable {
  changes(change: Change): Evidence[];
  exact(name: string): PlacedFact[];
  /** The patterns that match if the page has every word. */
  patterns(name: string): PlacedFact[];
}
