import type { PageResult } from '../contracts/results/page-result.ts';
import { digest } from '../text/digest.ts';

/** A page with other recorded states is another page, or they would not be counted. `ownStates` count in any case. */
export function identitiesOf({ identities, recorded, ownStates }: PageResult): string[] {
  const own = new Set(ownStates?.recorded?.states.map(({ id }) => id));
  const ids = recorded?.states.flatMap(({ id }) => (own.has(id) ? [] : id)) ?? [];
  if (ids.length === 0) return identities;
  const states = digest(ids.join());
  return identities.map((identity) => `${states} ${identity}`);
}

/**
 * Returns a function that says which earlier URL a page duplicates, if any: `/index.html` may be the same page as `/`.
 * Call it in the order of the plan, so that the same URL wins every time.
 */
export function duplicateFinder(): (page: Pick<PageResult, 'url' | 'identities'>) => string | undefined {
  const firstUrls = new Map<string, string>();
  return ({ url, identities }) => {
    const duplicateOf = identities.map((identity) => firstUrls.get(identity)).find((name) => name !== undefined);
    for (const identity of identities) if (!firstUrls.has(identity)) firstUrls.set(identity, duplicateOf ?? url);
    return duplicateOf;
  };
}
