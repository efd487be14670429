// Ties each scope of a build to the component or module that it was made from.
import type { SourceRule } from './source-rules.ts';

/** For each distinct built rule of a scope, the written rules that it could come from. */
export type Candidates = SourceRule[][];

interface Bid {
  scope: string;
  owner: string;
  /** How many of the scope's rules the owner explains, and with which of its own. */
  score: number;
  rules: SourceRule[];
}

function bidsOf(scope: string, candidates: Candidates, countsByOwner: Map<string, number>): Bid[] {
  const bids = new Map<string, Bid>();
  for (const sources of candidates) {
    const own = sources.filter((rule) => rule.scope !== 'global');
    for (const owner of new Set(own.map((rule) => rule.owner))) {
      const bid = bids.get(owner) ?? { scope, owner, score: 0, rules: [] };
      bids.set(owner, bid);
      bid.score++;
      bid.rules.push(...own.filter((rule) => rule.owner === owner));
    }
  }
  // A library's component may share a rule with one of the project by chance, but not most of them.
  return [...bids.values()].filter(
    ({ owner, score }) => 2 * score > Math.min(candidates.length, countsByOwner.get(owner) ?? 0),
  );
}

/**
 * The owner that explains most of a scope's rules gets it, and those rules are then no other scope's. A tie gives none.
 *
 *   A.vue   .title .lead      scope 1   .title .lead    A explains two, so it is A's
 *   B.vue   .title            scope 2   .title          A's .title is taken, so it is B's
 */
export function ownersOfScopes(
  scopes: Map<string, Candidates>,
  countsByOwner: Map<string, number>,
): Map<string, string> {
  const owners = new Map<string, string>();
  const [taken, tied] = [new Set<SourceRule>(), new Set<string>()];
  const bids = [...scopes].flatMap(([scope, candidates]) => bidsOf(scope, candidates, countsByOwner));
  for (const score of [...new Set(bids.map((bid) => bid.score))].sort((a, b) => b - a)) {
    const open = bids.filter(
      (bid) =>
        bid.score === score &&
        !owners.has(bid.scope) &&
        !tied.has(bid.scope) &&
        !bid.rules.some((rule) => taken.has(rule)),
    );
    const counts = new Map<string | SourceRule, number>();
    const wantsOf = ({ scope, rules }: Bid): (string | SourceRule)[] => [scope, ...new Set(rules)];
    for (const wanted of open.flatMap(wantsOf)) counts.set(wanted, (counts.get(wanted) ?? 0) + 1);
    for (const bid of open) {
      if (wantsOf(bid).every((wanted) => counts.get(wanted) === 1)) owners.set(bid.scope, bid.owner);
      else tied.add(bid.scope);
      for (const rule of bid.rules) taken.add(rule);
    }
  }
  return owners;
}
