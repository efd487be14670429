// What a project's templates and code could put into a page. See "Sources" in docs/verdicts.md.
import { z } from 'zod';
import { noticeSchema } from './notice.ts';
import { SOURCE_FACTS_VERSION, SOURCE_KINDS, type SourceKind } from './source-names.ts';
import { countSchema, type Strength, strengthSchema } from './verdict.ts';

/**
 * Leaves a megabyte of a request's 5 MB for the rest of it.
 * @limit service `--remote` sources: {MAX_PACKED_FACTS_LENGTH} characters packed. Fewer lines a name are sent before
 * they are refused.
 */
export const MAX_PACKED_FACTS_LENGTH = 4_000_000;

/**
 * A name as it is written, the number of lines that write it (counted to one past the cap), and the first of those as
 * pairs of a file's index and a line: `['errorlist', 2, [0, 3, 7, 12]]`. A large project has a million of these, so
 * they have no keys.
 */
export const writtenNameSchema = z.tuple([z.string().min(1), countSchema, z.array(countSchema).min(2)]);
export type WrittenName = z.infer<typeof writtenNameSchema>;

export interface NameGroup {
  kind: SourceKind;
  strength: Strength;
  names: WrittenName[];
}

/**
 * A written name as it is stored: the hash of its lower case, that of its own spelling if it has capitals, those of the
 * other spellings that code makes of it, and then its lines.
 */
const hashedNameSchema = z.tuple([
  z.string().min(1),
  z.string(),
  z.array(z.string()),
  countSchema,
  z.array(countSchema).min(2),
]);
export type HashedName = z.infer<typeof hashedNameSchema>;

export const readingSchema = z.object({
  /** The files that were read. Paths are relative to the working folder, with `/`. */
  files: z.array(z.string()),
  /** The stylesheets among the sources. They are no evidence. */
  stylesheets: z.array(z.string()),
  warnings: z.array(noticeSchema),
  gaps: z.array(noticeSchema),
});

/** What reading the sources gives. Any of its names may be a password, so it is never stored or sent. */
export interface ClearFacts extends z.infer<typeof readingSchema> {
  groups: NameGroup[];
}

export const sourceFactsSchema = readingSchema.extend({
  formatVersion: z.literal(SOURCE_FACTS_VERSION),
  salt: z.string().max(64),
  groups: z.array(z.object({ kind: z.enum(SOURCE_KINDS), strength: strengthSchema, names: z.array(hashedNameSchema) })),
  /** Values of which nothing but a short digest is known. Each is a guess at any name that has the same. */
  fingerprints: z.array(writtenNameSchema).optional(),
});
export type SourceFacts = z.infer<typeof sourceFactsSchema>;

const sourcePlaceSchema = z.object({
  file: z.string(),
  line: z.int().min(1),
  /** Present if the line builds the name instead of spelling it, as `alert-*` builds `alert-danger`. */
  pattern: z.string().optional(),
});
export type SourcePlace = z.infer<typeof sourcePlaceSchema>;

/** The fields that a run with sources adds to a class. */
export const writtenInSchema = z.object({
  /** Where the project's sources write it, up to a cap. */
  sources: z.array(sourcePlaceSchema).optional(),
  /** Present if `sources` was cut short. */
  hasMoreSources: z.literal(true).optional(),
});
export type WrittenIn = z.infer<typeof writtenInSchema>;

/** Of the source files, how many have been read. */
export interface SourceProgress {
  done: number;
  total: number;
}
