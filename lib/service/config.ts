import { z } from 'zod';
import { discoverySchema } from '../contracts/request/discovery.ts';
import { networkRequestSchema, toCheckedRequest } from '../contracts/request/network-request.ts';
import { scheduleNameSchema, webhookSchema } from '../contracts/schedule.ts';
import type { CheckedRequest } from '../contracts/request/request.ts';
import { packRecording } from '../run/packed-recording.ts';
import { readRecordings } from '../run/read-recordings.ts';
import { timingSchema } from '../schedule/cron.ts';

const scheduleSchema = timingSchema.extend({
  request: networkRequestSchema,
  /** Only the operator's file can name folders. They are read anew for each run. */
  recordings: discoverySchema.shape.recordings,
  webhook: webhookSchema.optional(),
});
export type Schedule = z.output<typeof scheduleSchema>;

export async function requestOf({ request, recordings }: Schedule): Promise<CheckedRequest> {
  if (recordings.length === 0) return toCheckedRequest(request);
  return toCheckedRequest({ ...request, packedRecording: await packRecording(await readRecordings(recordings)) });
}

/** The file that `start --config` names. */
export const serviceConfigSchema = z.strictObject({
  schedules: z.record(scheduleNameSchema, scheduleSchema).default({}),
});
