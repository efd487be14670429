/** As many connections as a browser opens to one host. */
export const FETCHES_AT_ONCE = 6;

/** Cuts what is to be fetched into batches. The caller fetches one batch at a time. */
export function* fetchBatches<Item>(items: Item[]): Generator<Item[]> {
  for (let from = 0; from < items.length; from += FETCHES_AT_ONCE) yield items.slice(from, from + FETCHES_AT_ONCE);
}
