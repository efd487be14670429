import { CronPattern } from 'croner';
import { CheckCssError } from '../lib/contracts/errors.ts';

const WEEKDAYS = ['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'];

/** Turns flags into ranges: [0, 1, 1, 1, 0, 1] gives `1-3,5`. Undefined if every flag is set. */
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

/**
 * Converts a valid five-field cron expression to the form of EventBridge Scheduler, which numbers weekdays
 * differently. For example, `30 3 * * 1-5` gives `cron(30 3 ? * MON-FRI *)`.
 */
export function schedulerCron(cron: string): string {
  const unsupported = (why: string): CheckCssError =>
    new CheckCssError('invalid-request', `"${cron}" cannot be scheduled on AWS: ${why}.`);
  if (cron.trim().split(/\s+/).length > 5) throw unsupported('it has a field for seconds. Leave that out');
  if (/[lw#+]/i.test(cron.replace(/jul|wed|^\s*@\w+/gi, ''))) throw unsupported('write it without L, W, # and +');
  const { minute, hour, day, month, dayOfWeek, starDOM, starDOW } = new CronPattern(cron);
  if (!starDOM && !starDOW) throw unsupported('it names both days and weekdays. Make it two schedules');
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
