import { z } from 'zod';
import { networkRequestSchema } from '../contracts/network-request.ts';
import { scheduleNameSchema, webhookSchema } from '../contracts/schedule.ts';
import { cronSchema, timeZoneSchema } from '../schedule/cron.ts';

const scheduleSchema = z.strictObject({
  cron: cronSchema,
  timeZone: timeZoneSchema.default('UTC'),
  request: networkRequestSchema,
  webhook: webhookSchema.optional(),
});
export type Schedule = z.output<typeof scheduleSchema>;

/** The file that `start --config` names. */
export const serviceConfigSchema = z.strictObject({
  schedules: z.record(scheduleNameSchema, scheduleSchema).default({}),
});
