import { Cron } from 'croner';
import { z } from 'zod';
import { messageOf } from '../contracts/errors.ts';
import { quoted } from '../contracts/input-problems.ts';

export interface Timing {
  cron: string;
  timeZone: string;
}

function parse({ cron, timeZone }: Timing): Cron {
  return new Cron(cron, { timezone: timeZone, mode: '5-or-6-parts' });
}

function cronErrorOf(cron: string): string | undefined {
  // Read with the seconds first, AWS's `0 3 * * ? *` would fire every hour.
  if (/\?|\(/.test(cron)) return "it is in AWS's form";
  // croner would take it for a date.
  if (cron.includes(':')) return 'it holds a time of day';
  try {
    return parse({ cron, timeZone: 'UTC' }).nextRun() ? undefined : 'that day never comes';
  } catch (thrown) {
    return messageOf(thrown).replace(/^CronPattern: |\.$/g, '');
  }
}

const cronSchema = z.string().superRefine((cron, context) => {
  const error = cronErrorOf(cron);
  if (error === undefined) return;
  context.addIssue(
    `${quoted(cron)} is no schedule: ${error}. Write minute, hour, day, month and weekday, such as "30 3 * * MON-FRI"`,
  );
});

function isTimeZone(timeZone: string): boolean {
  try {
    return Boolean(new Intl.DateTimeFormat('en', { timeZone }));
  } catch {
    return false;
  }
}

const timeZoneSchema = z.string().refine(isTimeZone, {
  error: ({ input }) => `${quoted(String(input))} is no time zone: use an IANA name, such as Europe/Berlin`,
});

export const timingSchema = z.strictObject({ cron: cronSchema, timeZone: timeZoneSchema.default('UTC') });

export function nextTime(timing: Timing, after: Date): Date | undefined {
  return parse(timing).nextRun(after) ?? undefined;
}

/**
 * The latest scheduled time after `last` and up to `now`. Earlier ones are skipped: for an hourly schedule with `last`
 * at 03:00 and `now` at 06:20, it is 06:00.
 */
export function dueTime(timing: Timing, last: Date, now: Date): Date | undefined {
  const first = nextTime(timing, last);
  if (!first || first > now) return undefined;
  const recent = parse(timing).previousRuns(2, new Date(now.getTime() + 1000));
  return recent.find((time) => time > first && time <= now) ?? first;
}
