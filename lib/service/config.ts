import { z } from 'zod';
import { networkRequestSchema } from '../contracts/request/network-request.ts';
import { scheduleNameSchema, webhookSchema } from '../contracts/schedule.ts';
import { timingSchema } from '../schedule/cron.ts';

const scheduleSchema = timingSchema.extend({ request: networkRequestSchema, webhook: webhookSchema.optional() });
export type Schedule = z.output<typeof scheduleSchema>;

/** The file that `start --config` names. */
export const serviceConfigSchema = z.strictObject({
  schedules: z.record(scheduleNameSchema, scheduleSchema).default({}),
});
