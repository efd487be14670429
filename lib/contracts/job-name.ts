// The one place that tells the jobs apart. It imports no schema, so the HTML report bundles it.

/** `count` counts the selectors of `-s`, `change` tries `--swap` or `--compare`, and `judge` judges whole stylesheets. */
export type JobName = 'count' | 'judge' | 'change';

export function jobOfRequest({
  selectors,
  swaps,
  compare,
}: Record<'selectors' | 'swaps', readonly unknown[]> & { compare?: string }): JobName {
  if (swaps.length > 0 || compare !== undefined) return 'change';
  return selectors.length > 0 ? 'count' : 'judge';
}

export function jobOfReport({ selectors, change }: { selectors: readonly unknown[]; change?: unknown }): JobName {
  return jobOfRequest({ selectors, swaps: change ? [change] : [] });
}
