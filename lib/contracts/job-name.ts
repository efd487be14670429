// The one place that tells the jobs apart. It imports no schema, so the HTML report bundles it.

/**
 * `count` counts the selectors of `-s`, and `explain` also tells which declarations win on them. `change` tries `--swap`
 * or `--compare`, and `judge` judges whole stylesheets.
 */
export type JobName = 'count' | 'explain' | 'judge' | 'change';

export function jobOfRequest({
  selectors,
  swaps,
  compare,
  explain,
}: Record<'selectors' | 'swaps', readonly unknown[]> & { compare?: string; explain?: boolean }): JobName {
  if (swaps.length > 0 || compare !== undefined) return 'change';
  if (selectors.length === 0) return 'judge';
  return explain ? 'explain' : 'count';
}

export function jobOfReport({ selectors, change }: { selectors: readonly object[]; change?: unknown }): JobName {
  return jobOfRequest({
    selectors,
    swaps: change ? [change] : [],
    explain: selectors.some((each) => 'declarations' in each),
  });
}
