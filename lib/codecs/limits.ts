/**
 * @limit other JSON and SMILE: {MAX_DEPTH} levels, numbers of {MAX_NUMBER_LENGTH} characters, and strings or binary
 * values of length {MAX_VALUE_LENGTH}.
 */
export const MAX_DEPTH = 1000;
/** Reading a BigInt takes more than linear time, so a number cannot be as long as a string. */
export const MAX_NUMBER_LENGTH = 5000;
/** For one string or one run of bytes, which must be held whole. */
export const MAX_VALUE_LENGTH = 256 * 1024 * 1024;
/**
 * How far a conversion reads to learn whether its input is one value or a sequence.
 * @limit other `encode` looks {MAX_LOOKAHEAD_BYTES} ahead for a second value, then needs `--sequence`.
 */
export const MAX_LOOKAHEAD_BYTES = 16 * 1024 * 1024;
