import { CronPattern } from 'croner';
import { CheckCssError } from '../lib/contracts/errors.ts';

const WEEKDAYS = ['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'];

/** Such as `1-5,9`, or undefined if every value is chosen. */
function rangesOf(chosen: number[], nameOf: (index: number) => string | number | undefined): string | undefined {
  if (chosen.every(Boolean)) return undefined;
  const runs = [
    ...chosen
      .map((flag) => (flag ? 'x' : ' '))
      .join('')
      .matchAll(/x+/g),
  ];
  return runs
    .map(({ index, 0: { length } }) =>
      length === 1 ? nameOf(index) : `${nameOf(index)}-${nameOf(index + length - 1)}`,
    )
    .join(',');
}

/** A valid cron expression as `check-css start` takes it, in Scheduler's form, which counts weekdays differently. */
export function schedulerCron(cron: string): string {
  const refusal = (why: string): CheckCssError =>
    new CheckCssError('invalid-request', `"${cron}" cannot be scheduled on AWS: ${why}.`);
  if (cron.trim().split(/\s+/).length > 5) throw refusal('it has a field for seconds. Leave that out');
  if (/[lw#+]/i.test(cron.replace(/jul|wed|^\s*@\w+/gi, ''))) throw refusal('write it without L, W, # and +');
  const { minute, hour, day, month, dayOfWeek, starDOM, starDOW } = new CronPattern(cron);
  if (!starDOM && !starDOW) throw refusal('it names both days and weekdays. Make it two schedules');
  const weekdays = rangesOf(dayOfWeek, (index) => WEEKDAYS[index]);
  const fields = [
    rangesOf(minute, (index) => index) ?? '*',
    rangesOf(hour, (index) => index) ?? '*',
    weekdays ? '?' : (rangesOf(day, (index) => index + 1) ?? '*'),
    rangesOf(month, (index) => index + 1) ?? '*',
    weekdays ?? '?',
  ];
  return `cron(${fields.join(' ')} *)`;
}
