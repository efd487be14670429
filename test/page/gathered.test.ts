import { expect, test } from 'vitest';
import { Gathered, gathering } from '../../lib/page/gather/gathered.ts';

const notice = (code: string) => ({ code, message: code });

test("a gatherer's notices include those of every part that it took", async () => {
  const inner = gathering(async (notes) => {
    notes.gap(notice('inner'));
    return notes.take(new Gathered(1, { gaps: [notice('leaf')], warnings: [notice('warning')] }));
  });
  const outer = await gathering(async (notes) => (await notes.take(inner)) + 1);
  expect(outer.open()).toEqual({ value: 2, gaps: [notice('inner'), notice('leaf')], warnings: [notice('warning')] });
});

test('a gap that comes after its gatherer has returned is an error, and is not lost in silence', async () => {
  const leaked = (await gathering(async (notes) => notes)).open().value;
  expect(() => leaked.gap(notice('late'))).toThrow('returned before');
});
