// Version 1 of the facts held its names in clear. They are hashed when such a run or request is read.
import { z } from 'zod';
import {
  readingSchema,
  type SourceFacts,
  sourceFactsSchema,
  writtenNameSchema,
} from '../../contracts/results/source-facts.ts';
import { SOURCE_KINDS } from '../../contracts/results/source-names.ts';
import { strengthSchema } from '../../contracts/results/verdict.ts';

const version1Schema = readingSchema.extend({
  formatVersion: z.literal(1),
  groups: z.array(
    z.object({
      kind: z.enum([...SOURCE_KINDS, 'secret']),
      strength: strengthSchema,
      names: z.array(writtenNameSchema),
    }),
  ),
});

export const storedFactsSchema = z.discriminatedUnion('formatVersion', [sourceFactsSchema, version1Schema]);

export async function migrateFacts(stored: z.output<typeof storedFactsSchema>): Promise<SourceFacts> {
  if (stored.formatVersion !== 1) return stored;
  const { hashFacts } = await import('../../evidence/sources/hash-facts.ts');
  const groups = stored.groups.flatMap(({ kind, ...group }) => (kind === 'secret' ? [] : [{ kind, ...group }]));
  // Of what it took for a secret it kept a digest. That may be a class, as in `'password' => 'fa-lock'`.
  const fingerprints = stored.groups.flatMap(({ kind, names }) => (kind === 'secret' ? names : []));
  return { ...hashFacts({ ...stored, groups }), fingerprints };
}
