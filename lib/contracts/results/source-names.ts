// The kinds of facts that sources give. This is apart from their schema, since worker threads load no zod.
import type { Strength } from './verdict.ts';

/** The facts count their versions apart from the rest of a run, whose reports need not change with them. */
export const SOURCE_FACTS_VERSION = 2;

/**
 * `any` may become a class, an id or an attribute. `text` is in a style, where it can name keyframes, a font or a custom
 * property. An `address` counts as `any` does, but is not where a class is written. Of two that say the same, the earlier is quoted.
 */
export const SOURCE_KINDS = ['class', 'id', 'attribute', 'tag', 'any', 'address', 'text'] as const;
export type SourceKind = (typeof SOURCE_KINDS)[number];

/** Only for a class do people ask where else it is written. */
export function keepsEachPlace(kind: SourceKind, strength: Strength): boolean {
  return strength !== 'guess' && (kind === 'class' || kind === 'any');
}
