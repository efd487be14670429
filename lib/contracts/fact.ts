// What one script or template says could happen to a page. See docs/evidence.md.
import { z } from 'zod';
import { strengthSchema } from './verdict.ts';

/** An unknown part of a name: `any` text, a `number`, or a `word` that some script or attribute of the page spells. */
const holeSchema = z.object({ hole: z.enum(['any', 'number', 'word']) });
export type Hole = z.infer<typeof holeSchema>;

/** Literals, choices and holes, in lower case: `['btn-', ['sm', 'lg'], '-', { hole: 'any' }]`. */
const patternSchema = z.array(z.union([z.string(), z.array(z.string()), holeSchema]));
export type Pattern = z.infer<typeof patternSchema>;

const basisSchema = z.object({
  strength: strengthSchema,
  /** Counted from the start of the text that was read. */
  line: z.int().min(1),
  /** A short excerpt. */
  text: z.string(),
});

/**
 * A name that may appear. `any` went out of sight, and may become a class, an id, an attribute or a custom element.
 * `lookup` is only searched for, as in `querySelector('.a')`. `text` goes where it names no element, such as a style.
 */
const nameFactSchema = basisSchema.extend({
  kind: z.enum(['any', 'class', 'id', 'attribute', 'tag', 'lookup', 'text']),
  pattern: patternSchema,
});
export type NameFact = z.infer<typeof nameFactSchema>;

/** A change that needs no name. */
const changeFactSchema = basisSchema.extend({
  kind: z.literal('change'),
  change: z.enum([
    // These are explained at `PageChange`, in lib/css/relax.ts.
    'creates',
    'reshapes',
    'moves',
    'attaches-shadows',
    'recalls-classes',
    // Replaces an element's classes or attributes without naming them.
    'overwrites',
    'inserts-rules',
    // Gives an element the classes or attributes of another.
    'copies-classes',
    'copies-attributes',
    // Makes classes of the page's short texts, its tags and types, its addresses, or pieces of its attribute values.
    'copies-text',
    'copies-types',
    'copies-addresses',
    'copies-pieces',
  ]),
});
export type ChangeFact = z.infer<typeof changeFactSchema>;

export const factSchema = z.discriminatedUnion('kind', [nameFactSchema, changeFactSchema]);
export type Fact = z.infer<typeof factSchema>;
