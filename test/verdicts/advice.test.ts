import { expect, test } from 'vitest';
import { ruleStatus, usageOf } from '../../lib/verdicts/shares.ts';
import { adviceFor } from '../../lib/verdicts/advice.ts';
import { classesAdvised } from '../../lib/report/model/advice-wording.ts';
import { judgedClass, plain, report, rule, sheet } from '../support/reports.ts';

test.each([
  [{ a: 'unused', b: 1 }, 'used'],
  [{ a: 'unknown', b: 'possible' }, 'possible'],
  [{ a: 'unused', b: 'unknown' }, 'unknown'],
  [{ a: 'unused', b: 'unused' }, 'unused'],
  [{}, 'unknown'],
])('a rule with %o is %s', (selectors, status) => {
  expect(ruleStatus(rule(selectors) as any)).toBe(status);
});

test('adds up rules and bytes by status', () => {
  const first = sheet('a.css', rule({ a: 1, b: 'unused' }), rule({ c: 'unused' }, { bytes: 7 }));
  expect(usageOf([first, sheet(null, rule({ d: 'unused' }), rule({ e: 'possible' }))])).toEqual({
    used: { rules: 1, bytes: 10 },
    possible: { rules: 1, bytes: 10 },
    unknown: { rules: 0, bytes: 0 },
    probablyUnused: { rules: 0, bytes: 0 },
    unused: { rules: 2, bytes: 17 },
    total: { rules: 4, bytes: 37 },
  });
});

test('advises on each class once, with its reason', () => {
  const absent = { count: 0, pageCount: 0, impact: 'none' };
  const classes = [
    judgedClass('rare'),
    judgedClass('dead', { ...absent, status: 'unused' }),
    judgedClass('sought', { ...absent, status: 'unused', scripted: true }),
    judgedClass('hook', { scripted: true }),
    judgedClass('btn', { pageCount: 1200, impact: 'critical' }),
    judgedClass('card', { pageCount: 300, impact: 'shared' }),
    judgedClass('safelisted', { ...absent, status: 'possible' }),
  ];
  const advised = (advice) =>
    classesAdvised(advice, report({ classes, auditedPageCount: 2000 })).map(
      ({ name, reason }) => `${name}: ${plain(reason)}`,
    );
  expect(advised('change-freely')).toEqual(['dead: on no page', 'rare: on 1 of 2,000 pages']);
  expect(advised('take-care')).toEqual([
    'card: on 300 of 2,000 pages',
    'safelisted: on no page now, but it may appear',
  ]);
  expect(advised('do-not-touch')).toEqual([
    'btn: on 1,200 of 2,000 pages',
    'hook: on 1 of 2,000 pages, and a script names it',
    'sought: a script names it',
  ]);
});

test.each([
  [1, ['dead'], ['on the one page audited, which is too few to tell']],
  [2, ['dead'], ['on 1 of 2 pages, which is too few to tell']],
  [3, ['dead', 'rare'], []],
])('with %i pages, %j may be changed freely', (auditedPageCount, free, reasons) => {
  const classes = [
    judgedClass('rare'),
    judgedClass('dead', { count: 0, pageCount: 0, impact: 'none', status: 'unused' }),
  ];
  expect(classesAdvised('change-freely', { classes, auditedPageCount }).map(({ name }) => name)).toEqual(free);
  expect(classesAdvised('take-care', { classes, auditedPageCount }).map(({ reason }) => reason)).toEqual(reasons);
});

test('a class that scripts only render gets the advice of markup, and a run that does not say keeps its warning', () => {
  const classes = [judgedClass('a', { scripted: true, onlyRendered: true }), judgedClass('b', { scripted: true })];
  expect(classes.map((judged) => adviceFor(judged as any, 100))).toEqual(['change-freely', 'do-not-touch']);
});
