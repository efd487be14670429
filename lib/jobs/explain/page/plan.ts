// Plans the states in which a declaration that has not yet won on an element could. Each round learns from the last:
//
//     .a:hover { color: red }                         1. its own state           hover         beaten by .a.on
//     .a.on { color: blue }                           2. without that            hover, no .on     beaten by p.a
//     @media (min-width: 600px) { p.a { color: ... } }    3. without either      hover, no .on, 599px wide
//
// So no state is tried for a declaration that an unconditional rule beats. Pure.
import { memoized } from '../../../collections/maps.ts';
import type { Subject } from '../../../css/edits/declarations.ts';
import { type Decider, DECIDERS, parentDecidersOf } from '../../../css/no-effect/rules.ts';
import type { MediaChooser } from '../../../css/states/choose-media.ts';
import type { RuleIndex } from '../../../css/states/rule-index.ts';
import type { FrameMap } from '../../../page/states/frame-map.ts';
import type { Influences } from '../../../page/states/influences.ts';
import type { Poses } from '../../../page/states/poses.ts';
import { conditionsOf, scenariosWith } from '../../../page/states/scenarios.ts';
import type { ScriptEvidence } from '../../../page/states/scripted-names.ts';
import { ALWAYS, both, distinct, type Situation, situationOf, waysToStop } from '../../../page/states/situation.ts';
import { looseSetters, mayAnimate, mayEndUnseen } from './blind-spots.ts';
import { type Findings, findingsOf } from './fates.ts';
import type { Group, Member } from './groups.ts';
import type { Entry } from './rules.ts';

const MAX_ESCAPES = 16;

/** One declaration on one element, that a state is tried for. */
export interface Attempt {
  member: Member;
  entry: Entry;
}

export interface Planning {
  frameIndex: number;
  map: FrameMap;
  index: RuleIndex;
  influences: Influences;
  scripts: ScriptEvidence;
  /** Their texts, by name. */
  keyframes: Map<string, string>;
  poses: Poses<Attempt>;
  chooseMedia: MediaChooser;
}

export const hasWon = ({ member, entry }: Attempt): boolean => member.findings.get(entry)?.winsIn !== undefined;

const asksForStyle = ({ conditions }: Situation): boolean => conditions.some((each) => each.includes('style('));
const isOutOfReach = (situation: Situation): boolean => situation.shortfall !== undefined || asksForStyle(situation);

/** The situations within `own` in which none of the rivals applies, but for those that only a medium can stop. */
function* escapes(own: Situation, rivals: Situation[]): Generator<Situation, void, void> {
  const rival = rivals.find((each) => waysToStop(each, own).length > 0 || holdsIn(each, own));
  if (!rival) return yield own;
  if (rival.conditions.length > 0 || rival.shortfall) {
    const others = rivals.filter((each) => each !== rival);
    yield* escapes(own, others);
  }
  for (const need of waysToStop(rival, own)) yield* escapes(both(own, situationOf([need]) ?? ALWAYS) ?? own, rivals);
}

/** Whether all that the rival needs of elements is part of the situation itself. */
const holdsIn = (rival: Situation, { needs }: Situation): boolean =>
  [...rival.needs].every(([id, { isOn }]) => needs.get(id)?.isOn === isOn);

/** Plans for one member of a group. */
class MemberPlan {
  readonly #planning: Planning;
  readonly #group: Group;
  readonly #member: Member;
  readonly #situations = memoized((subject: Subject | undefined): Situation[] =>
    subject ? this.#planning.map.situationsOf(subject, this.#member.match.element) : [ALWAYS],
  );

  constructor(planning: Planning, group: Group, member: Member) {
    [this.#planning, this.#group, this.#member] = [planning, group, member];
  }

  #giveUp(entry: Entry): void {
    findingsOf(this.#member.findings, entry).isUntried = true;
  }

  #add(entry: Entry, situation: Situation, rivals: Situation[]): void {
    const { chooseMedia, poses, frameIndex, map } = this.#planning;
    const media = chooseMedia(situation.conditions, conditionsOf(rivals));
    if (!media) return this.#giveUp(entry);
    const attempt = { member: this.#member, entry };
    poses.add({ situation, rivals }, media, attempt, frameIndex, map);
  }

  /** The first round. */
  planOwn(entry: Entry): void {
    for (const situation of this.#situations(entry.rule?.subject)) {
      if (isOutOfReach(situation)) this.#giveUp(entry);
      if (situation.key !== '') this.#add(entry, situation, []);
    }
  }

  /** Whether a script or an animation may change the box in a way that cannot be staged. */
  #mayChangeUnseen(own: Decider[], ofParent: Decider[]): boolean {
    const { scripts, map, keyframes } = this.#planning;
    const { element, names, parentNames } = this.#member.match;
    const mayGetClass = (decider: Decider, holder: number, pseudoElement: string): boolean =>
      looseSetters(decider, pseudoElement, this.#planning).some(({ subject }) => !map.elementsOf(subject).has(holder));
    const { pseudoElement } = this.#group;
    const [parent, ofHolder] = pseudoElement ? [element, names] : [map.tree.parents[element] ?? -1, parentNames];
    return (
      own.some(([property]) => mayAnimate(this.#group, property, keyframes)) ||
      (names.some(scripts.isHook) && own.some((each) => mayGetClass(each, element, pseudoElement))) ||
      (ofHolder.some(scripts.isHook) && ofParent.some((each) => mayGetClass(each, parent, '')))
    );
  }

  /** The situations in which the element's box may be another. */
  #reshapings(entry: Entry, { reasons, winsHiddenIn }: Findings): Situation[] {
    const { influences, map } = this.#planning;
    const [{ element }, { pseudoElement }] = [this.#member.match, this.#group];
    const deciders = [...reasons].flatMap((reason) => Object.entries(DECIDERS[reason]));
    const properties = [...new Set(deciders.map(([property]) => property))];
    const ofParent = [...reasons].flatMap(parentDecidersOf);
    if (this.#mayChangeUnseen(deciders, ofParent)) this.#giveUp(entry);
    const asksParent = winsHiddenIn !== undefined || ofParent.length > 0;
    // That of a parent with `display: contents` is its own parent's, which the influences on a `display` include.
    const displayed = asksParent ? [element, map.tree.parents[element] ?? 0] : [];
    return distinct([
      ...properties.flatMap((property) => influences.of({ element, pseudoElement, property })),
      ...displayed.flatMap((each) =>
        influences.of({ element: Math.max(each, 0), pseudoElement: '', property: 'display' }),
      ),
    ]);
  }

  /** The situations in which `beater` applies. */
  #rivalry(beater: Entry, entry: Entry): Situation[] {
    const situations = this.#situations(beater.rule?.subject);
    const mayEnd = mayEndUnseen(beater, entry, this.#planning.scripts);
    return mayEnd ? situations.map((each) => ({ ...each, shortfall: 'state' })) : situations;
  }

  /** The later rounds. */
  planEscapes(entry: Entry, findings: Findings): void {
    const own = this.#situations(entry.rule?.subject);
    const reshapings = this.#reshapings(entry, findings);
    const starts = own.flatMap((each) => scenariosWith(each, reshapings).map(({ situation }) => situation));
    let isHopeless = true;
    findings.isPlanned = true;
    for (const beaters of findings.beaters.values()) {
      const rivals = [...beaters].flatMap((beater) => this.#rivalry(beater, entry));
      for (const start of starts) {
        let count = 0;
        for (const situation of escapes(start, rivals)) {
          isHopeless = false;
          if (++count > MAX_ESCAPES || [...rivals, ...reshapings].some(isOutOfReach)) this.#giveUp(entry);
          if (count > MAX_ESCAPES) break;
          this.#add(entry, situation, [...rivals, ...reshapings]);
        }
      }
    }
    if (isHopeless) findings.isUntried = false;
  }
}

/** Yields after each member, so that the caller can stop. */
export function* planRound(planning: Planning, groups: Group[], isFirst: boolean): Generator<void> {
  for (const group of groups) {
    const entries = [...group.rules.flatMap((rule) => rule.entries), ...group.ownEntries];
    for (const member of group.members) {
      const plan = new MemberPlan(planning, group, member);
      for (const entry of entries.filter((each) => !hasWon({ member, entry: each }))) {
        const findings = member.findings.get(entry);
        if (isFirst) plan.planOwn(entry);
        else if (findings?.isPlanned === false) plan.planEscapes(entry, findings);
      }
      yield;
    }
  }
}

/** For when no time is left to plan: all that has applied and not won counts as untried. */
export function giveUpOn(groups: Group[]): void {
  for (const { findings } of groups.flatMap(({ members }) => members))
    for (const each of findings.values()) each.isUntried = true;
}
