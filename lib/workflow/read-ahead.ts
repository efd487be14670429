/** The results in the order of the items, with at most `mostAtOnce` under way or waiting to be taken. */
export async function* readAhead<Item, Result>(
  items: Iterable<Item>,
  mostAtOnce: number,
  read: (item: Item) => Promise<Result>,
): AsyncGenerator<Result> {
  const underWay: Promise<Result>[] = [];
  for (const item of items) {
    const reading = read(item);
    // A failure is thrown when its turn comes, and is not unhandled until then.
    reading.catch(() => {});
    if (underWay.push(reading) >= mostAtOnce) yield* underWay.splice(0, 1);
  }
  yield* underWay;
}
