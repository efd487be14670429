import { expect, test } from 'vitest';
import { schedulerCron } from '../../infra/scheduler-cron.ts';

test.each([
  ['30 3 * * *', 'cron(30 3 * * ? *)'],
  ['*/20 9-17 * * MON-FRI', 'cron(0,20,40 9-17 ? * MON-FRI *)'],
  ['0 0 * * 0', 'cron(0 0 ? * SUN *)'],
  ['0 0 * * 7', 'cron(0 0 ? * SUN *)'],
  ['0 0 * jul wed,6', 'cron(0 0 ? 7 WED,SAT *)'],
  ['0 0 1,15,31 1-3,12 *', 'cron(0 0 1,15,31 1-3,12 ? *)'],
  ['* * * * 0-6', 'cron(* * * * ? *)'],
  ['@weekly', 'cron(0 0 ? * SUN *)'],
])('%s is %s', (cron, expected) => {
  expect(schedulerCron(cron)).toBe(expected);
});

test.each([
  ['0 0 3 * * *', 'seconds'],
  ['0 3 1 * MON', 'both days and weekdays'],
  ['0 3 L * *', 'without L'],
  ['0 3 * * 5#2', 'without L'],
])('%s is refused', (cron, message) => {
  expect(() => schedulerCron(cron)).toThrow(message);
});
