import type { PageResult } from '../contracts/page-result.ts';

/**
 * Finds the pages that were reached before under another name. Ask in the order of the plan, so that the same name
 * wins every time. The answer is the URL that the page counts under.
 */
export function duplicateFinder(): (page: Pick<PageResult, 'url' | 'identities'>) => string | undefined {
  const firstNames = new Map<string, string>();
  return ({ url, identities }) => {
    const firstName = identities.map((identity) => firstNames.get(identity)).find((name) => name !== undefined);
    for (const identity of identities) if (!firstNames.has(identity)) firstNames.set(identity, firstName ?? url);
    return firstName;
  };
}
