// Finds the edits that make a loose rule win on one side and lose on the other. Only a script knows whether it ever
// meets that element, so the cascade is worked out here instead of being staged:
//
//     .hidden { display: none }  .panel { display: block }
//
// Making `.panel` a `#panel` is no such edit, since `.hidden` loses either way. With `.hidden` last, it is one.
import type { Subject } from '../../../css/edits/declarations.ts';
import type { Concern } from '../../../css/states/rule-index.ts';
import { ALWAYS } from '../situation.ts';
import { type Cascades, type Contest, SIDE_INDEXES } from './cascades.ts';
import type { LooseRule, LooseRules } from './loose-rules.ts';

export interface RivalSearch {
  cascades: Cascades;
  looseRules: LooseRules;
  /** Whether the loose rule counts for an element that `holder` applies to. */
  mayMeet(loose: LooseRule, contest: Contest, holder: Subject | undefined): boolean;
}

/** Whether the loose rule would win on one side only, on an element while `holder` applies to it. */
function decides(
  { cascades, looseRules }: RivalSearch,
  contest: Contest,
  loose: LooseRule,
  element: number,
  holder: Subject | undefined,
): boolean {
  return (holder ? cascades.premisesOf(holder, element) : [{ situation: ALWAYS, atRules: [] }]).some((premise) => {
    const [first, second] = SIDE_INDEXES.map((side) => {
      const brought = looseRules.broughtBy(loose, contest, element, side);
      const winner = cascades.winnerAmong(
        contest,
        [...brought, ...cascades.applying(contest, element, side, premise)],
        side,
      );
      return { value: winner?.value, isBrought: brought.some(({ key }) => key === winner?.subject.key) };
    });
    return first?.isBrought !== second?.isBrought && first?.value !== second?.value;
  });
}

/** A loose rule that the edit starts or stops beating. It is the edited rule itself if that is the loose one. */
export function looseRivalOf(search: RivalSearch, concern: Concern): Subject | undefined {
  const { cascades, looseRules, mayMeet } = search;
  const { subject } = concern;
  for (const contest of cascades.contestsOf(concern)) {
    const rival = looseRules.in(contest).find((loose) => {
      const isItself = loose.subject.key === subject.key;
      if (!isItself && !mayMeet(loose, contest, subject)) return false;
      const elements = [...cascades.maps[0].elementsOf(isItself ? loose.reaching : subject)];
      const untried = elements.filter((element) => looseRules.isUntriedOn(loose, element));
      return cascades
        .oneOfEachKind(contest, untried)
        .some((element) =>
          (isItself ? [undefined, ...cascades.rulesOn(contest, element)] : [subject]).some(
            (holder) => mayMeet(loose, contest, holder) && decides(search, contest, loose, element, holder),
          ),
        );
    });
    if (rival) return rival.subject;
  }
  return undefined;
}
