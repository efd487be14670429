// What travels between the workflow's steps: ids and numbers, never a URL, a result or a secret.
import { z } from 'zod';
import { auditIdSchema } from './audit.ts';

const shardIdSchema = z.string().regex(/^[0-9a-f]{24}$/);

export const executionSchema = z.object({ arn: z.string(), name: z.string(), startedAt: z.iso.datetime() });
export type Execution = z.infer<typeof executionSchema>;

/** The error that a Step Functions `Catch` passes to the next state. */
export const caughtSchema = z.object({ Error: z.string(), Cause: z.string().nullish() });
export type Caught = z.infer<typeof caughtSchema>;

/** `round` is the number of rounds that were planned so far. A crawl has one for each depth. */
export const roundRefSchema = z.object({ id: auditIdSchema, round: z.int().min(0) });
export type RoundRef = z.infer<typeof roundRefSchema>;

export interface RoundWork extends RoundRef {
  hasWork: boolean;
  shards: string[];
  shardsAtOnce: number;
  pagesAtOnce: number;
}

export const shardRefSchema = z.object({ id: auditIdSchema, shard: shardIdSchema });

export const pageRefSchema = shardRefSchema.extend({ offset: z.int().min(0) });
export type PageRef = z.infer<typeof pageRefSchema>;
