/**
 * Return this from a `valueFn` to leave the field out.
 * @example
 * writeJson({ id: 1, token: 'b' }, { valueFn: (key, value) => (key === 'token' ? OMIT : value) }); // '{"id":1}'
 */
export const OMIT: unique symbol = Symbol.for('check-css.omit');

/** Hooks for each field of each object, when reading and when writing. */
export interface FieldOptions {
  /** Renames a key. */
  keyFn?: (key: string) => string;
  /** Replaces a field's value. It gets the key after `keyFn` when reading, and before `keyFn` when writing. */
  valueFn?: (key: string, value: unknown) => unknown;
}
