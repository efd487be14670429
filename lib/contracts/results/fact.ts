// What one script or template says could happen to a page. See "Evidence" in docs/verdicts.md.
import { z } from 'zod';
import { COPYING_CHANGES } from './copying-changes.ts';
import { strengthSchema } from './verdict.ts';

/**
 * An unknown part of a name: `any` text, a `number`, or something that the page's scripts and attributes spell. That is
 * any `word` of theirs, a whole `string`, a `name`, which is such a string or one that they could join, or the `result`
 * of one of their methods.
 */
const holeSchema = z.object({ hole: z.enum(['any', 'number', 'word', 'string', 'name', 'result']) });
export type Hole = z.infer<typeof holeSchema>;

/** Literals, choices and holes, in lower case: `['btn-', ['sm', 'lg'], '-', { hole: 'any' }]`. */
const patternSchema = z.array(z.union([z.string(), z.array(z.string()), holeSchema]));
export type Pattern = z.infer<typeof patternSchema>;

const basisSchema = z.object({
  strength: strengthSchema,
  /** Counted from the start of the text that was read. */
  line: z.int().min(1),
  /** On that line. Absent where the text was decoded or put together. */
  column: z.int().min(1).optional(),
  /** The later lines that say the same. */
  otherLines: z.array(z.int().min(1)).optional(),
  /** What to quote. An end at which it was cut from a longer text is marked with `…`. */
  text: z.string(),
});

/**
 * A name that may appear. `any` went out of sight, and may become a class, an id, an attribute or a custom element.
 * A `value` is such a name that is a whole string, so it may also become any tag, or start a joined name.
 * An `address` is an `any` that a project's source has in a link or a path.
 * Those from `result` to `text` add nothing. A `result` is all that a method returns.
 * `lookup` is searched for, as in `querySelector('.a')`. A `hook` is toggled, or may be searched for out of sight.
 * `styled` is in a selector of CSS text. `text` goes where it names no element, such as a style or an address.
 * `exported` is in the map of a CSS module that leaves its script unread. It counts unless the sources show the reads.
 * A `map` is the signature of such a map's keys, whether it leaves or not.
 */
const nameFactSchema = basisSchema.extend({
  kind: z.enum([
    'any',
    'value',
    'address',
    'class',
    'id',
    'attribute',
    'tag',
    'result',
    'lookup',
    'hook',
    'styled',
    'text',
    'exported',
    'map',
  ]),
  pattern: patternSchema,
  /** For `exported`, the signature of its map. For a `map`, its first class, which tells it from one with the same keys. */
  tie: z.string().optional(),
});
export type NameFact = z.infer<typeof nameFactSchema>;
export type FactKind = NameFact['kind'];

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
    // Puts fetched markup, or another page, into this one.
    'takes-in-pages',
    ...COPYING_CHANGES,
  ]),
});
export type ChangeFact = z.infer<typeof changeFactSchema>;
export type Change = ChangeFact['change'];

const factSchema = z.discriminatedUnion('kind', [nameFactSchema, changeFactSchema]);
export type Fact = z.infer<typeof factSchema>;
