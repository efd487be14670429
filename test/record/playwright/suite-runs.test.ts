import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { beginRun } from '../../../lib/record/playwright/suite-runs.ts';
import { scratchFolder } from '../../support/scratch.ts';

const NOW_MS = 1_767_225_600_000;
/** No system has a process with this id. */
const ENDED = 2 ** 30;
const EARLIER = {
  whole: `run-${NOW_MS - 1000}-${ENDED}`,
  running: `run-${NOW_MS - 1000}-${process.pid}`,
  first: `run-${NOW_MS - 1000}-${ENDED}-shard-1-of-3`,
  second: `run-${NOW_MS - 1000}-${ENDED}-shard-2-of-3`,
  yesterday: `run-${NOW_MS - 86_400_000}-${process.pid}-shard-3-of-3`,
  half: `run-${NOW_MS - 1000}-${ENDED}-shard-2-of-2`,
  other: 'run-notes',
};

test.each([
  ['a whole run', {}, ['running', 'other']],
  ['a shard', { shard: { current: 1, total: 3 } }, ['running', 'second', 'other']],
  ['a run with the process id of an earlier one', { processId: process.pid }, ['other']],
  ['a rerun of failed tests', { isRerun: true }, Object.keys(EARLIER)],
])('%s removes only the runs that it replaces', async (_, run, kept) => {
  const folder = scratchFolder(Object.fromEntries(Object.values(EARLIER).map((name) => [`${name}/file`, ''])));
  await beginRun(folder, { startedAtMs: NOW_MS, processId: 1, ...run });
  expect(Object.keys(EARLIER).filter((key) => readdirSync(folder).includes(EARLIER[key]))).toEqual(kept);
});
