import { afterEach, expect, test, vi } from 'vitest';
import { PageClock } from '../../lib/browser/deadline.ts';

afterEach(() => vi.useRealTimers());

test("a page's time stands still during work of ours, also where that overlaps", async () => {
  vi.useFakeTimers();
  const onTimeUp = vi.fn();
  const clock = new PageClock(1000, onTimeUp);
  const workFor = (ms: number) => void clock.stoppedFor(() => new Promise((resolve) => setTimeout(resolve, ms)));
  await vi.advanceTimersByTimeAsync(400);
  workFor(2000);
  workFor(5000);
  await vi.advanceTimersByTimeAsync(5599);
  expect([onTimeUp.mock.calls.length, clock.deadlineMs - performance.now()]).toEqual([0, 1]);
  await vi.advanceTimersByTimeAsync(1);
  expect(onTimeUp).toHaveBeenCalledOnce();
});
