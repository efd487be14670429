import { setImmediate as tick } from 'node:timers/promises';
import { expect, test } from 'vitest';
import { createPublisher } from '../../lib/run/events.ts';

const NUMBERS = Array.from({ length: 100 }, (_, index) => index);

test('each subscriber gets every event, and a slow one holds the publisher back', async () => {
  const { events, publish, end } = createPublisher<number>();
  let [published, mostAhead] = [0, 0];
  const read = async (stream, slowly = false) => {
    const seen: unknown[] = [];
    for await (const event of stream) {
      seen.push(event);
      if (!slowly) continue;
      await tick();
      mostAhead = Math.max(mostAhead, published - seen.length);
    }
    return seen;
  };
  const leaving = (async () => {
    for await (const event of events.map(String)) if (event === '1') return event;
  })();
  const reading = Promise.all([
    read(events, true),
    read(events.filter((number) => number > 97).map((number) => -number)),
  ]);
  for (const number of NUMBERS) {
    await publish(number);
    published++;
  }
  end();
  expect([await reading, await leaving]).toEqual([[NUMBERS, [-98, -99]], '1']);
  // Left to itself, the publisher would be done before the slow subscriber had its second event.
  expect(mostAhead).toBeLessThan(NUMBERS.length / 2);
  expect(await read(events)).toEqual([]);
});
