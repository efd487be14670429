import { expect, test } from 'vitest';
import { timingSchema, dueTime } from '../../lib/schedule/cron.ts';

test.each(['30 3 * * MON-FRI', '*/15 * * * *', '@daily', '0 0 29 2 *', '*/5 * * * * *'])('%s is accepted', (cron) => {
  expect(timingSchema.safeParse({ cron }).error).toBeUndefined();
});

test.each([
  '',
  'nightly',
  '* * * *',
  '60 * * * *',
  '0 0 30 2 *',
  '0 3 * * ? *',
  'rate(1 day)',
  '2099-01-01T03:00:00',
  '@reboot',
])('"%s" is refused by name', (cron) =>
  expect(timingSchema.safeParse({ cron }).error?.issues[0].message).toContain(`"${cron}" is no schedule`),
);

const due = (cron: string, last: string, now: string) =>
  dueTime({ cron, timeZone: 'Europe/Berlin' }, new Date(last), new Date(now))?.toISOString();

test('of the times that were missed only the last is due', () => {
  expect(due('0 3 * * *', '2030-01-01T02:00Z', '2030-01-02T01:59:59.999Z')).toBeUndefined();
  expect(due('0 3 * * *', '2030-01-01T02:00Z', '2030-01-02T02:00Z')).toBe('2030-01-02T02:00:00.000Z');
  expect(due('0 3 * * *', '2030-01-01T02:00Z', '2030-07-09T01:00Z')).toBe('2030-07-09T01:00:00.000Z');
  expect(due('0 3 * * *', '2030-01-01T02:00Z', '2030-07-09T00:59:59.5Z')).toBe('2030-07-08T01:00:00.000Z');
});

test.each([
  ['skipped', '2030-03-30T12:00Z', '2030-03-31T01:00:00.000Z'],
  ['repeated', '2030-10-26T12:00Z', '2030-10-27T00:30:00.000Z'],
])('a time that a change of the clocks has %s comes once', (_, from, expected) => {
  const times: string[] = [];
  for (let step = 0; step < 48; step++) {
    const time = due('30 2 * * *', times.at(-1) ?? from, new Date(Date.parse(from) + step * 1_800_000).toISOString());
    if (time) times.push(time);
  }
  expect(times).toEqual([expected]);
});
