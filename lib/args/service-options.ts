import { z } from 'zod';
import { MAX_LOCAL_CONCURRENCY, SERVICE_DEFAULTS } from '../contracts/request/defaults.ts';
import { requestSchema } from '../contracts/request/request.ts';

export const stopOptionsSchema = z.object({
  port: z.int().min(1).max(65_535).default(SERVICE_DEFAULTS.port),
});

export const startOptionsSchema = stopOptionsSchema.extend({
  ...requestSchema.pick({ sandbox: true, chromePath: true }).shape,
  concurrency: z.int().min(1).max(MAX_LOCAL_CONCURRENCY).default(SERVICE_DEFAULTS.concurrency),
  host: z.string().min(1).default(SERVICE_DEFAULTS.host),
  data: z.string().min(1).default(SERVICE_DEFAULTS.data),
  allowHosts: z.array(z.string()).default([]),
  config: z.string().min(1).optional(),
  queueSize: z.int().min(1).max(10_000).default(SERVICE_DEFAULTS.queueSize),
  keepDays: z.number().positive().default(SERVICE_DEFAULTS.keepDays),
});
