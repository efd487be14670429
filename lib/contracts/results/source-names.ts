// The kinds of facts that sources give. This is apart from their schema, since worker threads load no zod.
import type { Strength } from './verdict.ts';

/** The facts count their versions apart from the rest of a run, whose reports need not change with them. */
export const SOURCE_FACTS_VERSION = 2;

/**
 * `any` may become a class, an id or an attribute. `text` is in a style, where it can name keyframes, a font or a custom
 * property. An `address` counts as `any` does, but is not where a class is written. Of two that say the same, the earlier is quoted.
 * A `key` is read of a CSS module, and a `local` is defined in one. These two are no names of a page until they are built.
 */
export const SOURCE_KINDS = ['class', 'id', 'attribute', 'tag', 'any', 'address', 'text', 'key', 'local'] as const;
export type SourceKind = (typeof SOURCE_KINDS)[number];
export type WrittenKind = Exclude<SourceKind, 'key' | 'local'>;

export const isOfModule = (kind: SourceKind): kind is 'key' | 'local' => kind === 'key' || kind === 'local';

/** Only for a class do people ask where else it is written. */
export function keepsEachPlace(kind: SourceKind, strength: Strength): boolean {
  return strength !== 'guess' && (kind === 'class' || kind === 'any');
}
