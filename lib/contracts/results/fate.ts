/** What a declaration's counts come to. In the order of a report: what calls for an edit comes first. */
export const FATES = ['never-wins', 'no-effect', 'untried', 'fallback', 'sometimes-wins', 'always-wins'] as const;
export type Fate = (typeof FATES)[number];
