import { z } from 'zod';
import { MAX_CONCURRENCY } from './request/defaults.ts';

export const secretNameSchema = z.string().regex(/^[\w-]{1,64}$/, 'a name is up to 64 letters, digits, "-" and "_"');

/** The settings that the CDK construct passes to its functions, as JSON in `CHECK_CSS_DEPLOYMENT`. */
export const deploymentSchema = z.object({
  /** Distinguishes this deployment's metrics and events from those of others. */
  name: z.string(),
  bucket: z.string(),
  eventBusArn: z.string(),
  maxConcurrency: z.int().min(1).max(MAX_CONCURRENCY),
  maxTotalConcurrency: z.int().min(1).optional(),
  allowedHosts: z.array(z.string()),
  secrets: z.record(secretNameSchema, z.object({ id: z.string(), origins: z.array(z.string()) })),
  /** Only for the functions that start audits. */
  stateMachineArn: z.string().optional(),
});
export type Deployment = z.infer<typeof deploymentSchema>;

export const EVENT_SOURCE = 'check-css';
export const FINISHED_EVENT = 'Audit finished';
export const METRIC_NAMESPACE = 'check-css';
