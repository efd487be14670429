// How reports put shares and reasons. The HTML report bundles it too.
import type { Reason } from '../../contracts/results/reason.ts';
import type { Usage } from '../../contracts/results/report.ts';
import { type Share, SHARES } from '../../verdicts/shares.ts';

export const shareName = (share: Share): string => (share === 'probablyUnused' ? 'probably unused' : share);

/** The shares that a table needs: the rare ones only if they have any rule. */
export function sharesIn(usage: Usage): Share[] {
  return SHARES.filter((share) => (share !== 'unknown' && share !== 'probablyUnused') || usage[share].rules > 0);
}

export const SHARE_MEANINGS: Record<Share, string> = {
  used: 'Matches on an audited page',
  possible: 'Matches nothing now, but can',
  unknown: 'Cannot be judged',
  probablyUnused: 'Only a guess or an unseen page keeps it',
  unused: 'Nothing that was seen can make it match',
};

/** Each goes on from `no match now, but` or from `unknown:`. */
export const REASON_PHRASES: Record<Reason, string> = {
  state: 'it can in another state, such as hovered or open',
  transient: 'it did while a page was loading',
  script: 'a script or template can make it',
  source: "one of the project's files can make it",
  'other-page': "another page has its names, and a script may insert that page's markup",
  recorded: 'a script of a recorded state may make it',
  'svg-copy': 'it does in a copy that <use> draws',
  login: 'it does on a page that the login goes through',
  'late-stylesheet': 'it would on a page that may load its stylesheet later',
  'other-browser': 'it can in another browser',
  safelist: 'it is on the safelist, or a comment keeps it',
  unaudited: 'a page or state that was not audited may use it',
  invalid: 'the browser does not accept it',
  'too-complex': 'it is too complex to judge',
  'not-judged': 'it was not judged',
  'no-pages': 'no page was audited',
  static: 'not in the served HTML, but a script may add it',
};
