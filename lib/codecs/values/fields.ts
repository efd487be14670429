/** Return this from a `valueFn` to leave the field out. */
export const OMIT: unique symbol = Symbol.for('check-css.omit');

/** Hooks for each field of each object, when reading and when writing. */
export interface FieldOptions {
  /** Renames a key. */
  keyFn?: (key: string) => string;
  /** Replaces a field's value. It gets the key as the program knows it: renamed if read, not yet if written. */
  valueFn?: (key: string, value: unknown) => unknown;
}
