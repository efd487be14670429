/** Yields the results in the order of the items, with at most `maxAtOnce` reads started and not yet consumed. */
export async function* readAhead<Item, Result>(
  items: Iterable<Item>,
  maxAtOnce: number,
  read: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const inFlight: Promise<Result>[] = [];
  for (const item of items) {
    const reading = read(item);
    // A rejection is thrown when its result is consumed. Until then it must not count as unhandled.
    reading.catch(() => {});
    if (inFlight.push(reading) >= maxAtOnce) yield* inFlight.splice(0, 1);
  }
  yield* inFlight;
}
