/** Works through the items in their order, `concurrency` at a time. Once `signal` is aborted, no further one is begun. */
export async function forEachConcurrently<Item>(
  items: Item[] | AsyncGenerator<Item>,
  { concurrency, signal }: { concurrency: number; signal?: AbortSignal },
  work: (item: Item) => Promise<void>,
): Promise<void> {
  // The workers share one iterator, so each item is taken once.
  const waiting = Array.isArray(items) ? items.values() : items;
  async function worker(): Promise<void> {
    for await (const item of waiting) {
      if (signal?.aborted) return;
      await work(item);
    }
  }
  await Promise.all(Array.from({ length: concurrency }, worker));
}
