// How the facts of sources spell a name. This is apart from their schema, since worker threads load no zod.

/** In a stored name, these private-use characters stand for the holes of a pattern. */
export const HOLES = { any: '\uE000', number: '\uE001', name: '\uE002' } as const;

/**
 * `any` may become a class, an id or an attribute. `text` is in a style, where it can name keyframes, a font or a custom
 * property. A `secret` may be a password, so only its fingerprint is kept. Of two that say the same, the earlier is quoted.
 */
export const SOURCE_KINDS = ['class', 'id', 'attribute', 'tag', 'any', 'text', 'secret'] as const;
export type SourceKind = (typeof SOURCE_KINDS)[number];
