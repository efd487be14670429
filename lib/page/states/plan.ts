// Plans the states of one frame for each concern, and notes what cannot be tried. Pure.
import { partsOf } from '../../css/selector.ts';
import type { MediaChooser } from '../../css/states/choose-media.ts';
import { type Concern, isCustomProperty, namesDefinedBy, type RuleIndex } from '../../css/states/rule-index.ts';
import type { FrameMap } from './frame-map.ts';
import type { Influences } from './influences.ts';
import type { Poses } from './poses.ts';
import { conditionsOf, type Scenario, scenariosWith, type Target } from './scenarios.ts';
import { ALWAYS, crossed, distinct, type Shortfall } from './situation.ts';

export interface FramePlanning {
  frameIndex: number;
  index: RuleIndex;
  map: FrameMap;
  poses: Poses;
  chooseMedia: MediaChooser;
  fallsShort(concern: Concern, why: Shortfall): void;
}

/** With `isSparing`, only what needs neither a script nor a container of another size. */
function plan(
  planning: FramePlanning,
  concern: Concern,
  scenario: Scenario,
  rivals: string[][],
  isSparing: boolean,
): void {
  const { situation } = scenario;
  if (isSparing && [...situation.needs.values()].some(({ isScripted, isMet }) => isScripted && !isMet)) return;
  const asIs = (conditions: string[]): string[] =>
    conditions.filter((each) => !isSparing || !each.startsWith('@container'));
  const media = planning.chooseMedia(asIs(situation.conditions), rivals.map(asIs));
  if (!media) planning.fallsShort(concern, 'limit');
  planning.poses.add(scenario, media ?? [], concern, planning.frameIndex, planning.map);
}

/** The first round: each target's own situation, which is where most differences show. */
export function planOwnStates(planning: FramePlanning, concern: Concern, targets: Target[]): void {
  const planned = new Set<string>();
  for (const { situation } of targets) {
    if (situation.shortfall === 'limit') planning.fallsShort(concern, 'limit');
    if (!planned.has(situation.key)) plan(planning, concern, { situation, rivals: [] }, [], true);
    planned.add(situation.key);
  }
}

/** A rule that only gets other values beats the same rules as before. */
function keepsItsRank({ kind, subject, properties }: Concern, index: RuleIndex): boolean {
  const isRevalued = (property: string): boolean => {
    const own = index.declarationsIn(subject, property);
    return new Set(own.map(({ value }) => value)).size > 1 && new Set(own.map((each) => each.isImportant)).size === 1;
  };
  return kind === 'edited' && properties.every(isRevalued);
}

/**
 * The second round: a target's own situation together with those of all rules that bear on its values. `isSparing` is
 * for a concern that has shown a difference already. Yields after each target, so that the caller can stop.
 */
export function* planCombinedStates(
  planning: FramePlanning,
  influences: Influences,
  concern: Concern,
  targets: Target[],
  isSparing: boolean,
): Generator<void> {
  const planned = new Set<string>();
  const { index } = planning;
  const isRevalued = targets.length > 0 && keepsItsRank(concern, index);
  for (const target of targets) {
    const mayTradePlaces = target.through === undefined && !isRevalued;
    // A rule that only defines names has nothing to compete for, and is tried in its own situation.
    if (target.properties.length === 0)
      plan(planning, concern, { situation: target.situation, rivals: [] }, [], isSparing);
    for (const property of target.properties) {
      const value = { ...target, property };
      const all = influences.of(value);
      // Against a rival, the rule's own value matters in each of its variants.
      const setters = mayTradePlaces ? index.declarationsIn(concern.subject, property) : [];
      const variants = crossed(
        [target.situation],
        setters.flatMap((setter) => influences.readBy(setter, value)),
      );
      const own = distinct([target.situation, ...variants.filter(({ shortfall }) => !shortfall)]);
      const key = [...own, ALWAYS, ...all].map((each) => each.key).join('\0');
      if (planned.has(key)) continue;
      planned.add(key);
      const rivals = all.filter(({ shortfall }) => shortfall !== 'not-computed');
      const shortfall = [target.situation, ...(mayTradePlaces ? all : rivals)].find(
        (each) => each.shortfall,
      )?.shortfall;
      if (shortfall && !isSparing) planning.fallsShort(concern, shortfall);
      const conditions = conditionsOf(rivals);
      for (const scenario of (isSparing ? [target.situation] : own).flatMap((each) => scenariosWith(each, rivals)))
        plan(planning, concern, scenario, conditions, isSparing);
    }
    yield;
  }
}

/** What keeps a concern that has shown no difference from being cleared, whatever states are tried. */
export function blindSpotOf(
  { index, map }: FramePlanning,
  concern: Concern,
  targets: Target[],
  { concernKeys, isCompared }: { concernKeys: Set<string>; isCompared(pseudoElement: string): boolean },
): Shortfall | undefined {
  const { subject, properties, kind } = concern;
  if (subject.resolved && map.elementsOf(subject).size === 0) return undefined;
  if (subject.resolved && targets.length === 0) return 'state';
  if (targets.some((target) => target.properties.length > 0 && !isCompared(target.pseudoElement)))
    return 'not-computed';
  // `a:link` and `a` differ on a visited link alone, where no colour can be read.
  const isUnvisited = [...partsOf(subject.resolved?.selector ?? [])].some(
    ([part]) => part.kind === 'pseudo-class' && part.name === 'link',
  );
  if (isUnvisited && properties.some((name) => name.endsWith('color')) && !keepsItsRank(concern, index)) return 'state';
  // A name is only as well tested as what reads it. Readers that are concerns answer for themselves.
  const read = new Set(targets.map(({ through }) => through));
  const isUnread = (name: string): boolean =>
    !read.has(name) &&
    index
      .dependentsOf([name])
      .some((reader) => !isCustomProperty(reader.property) && !concernKeys.has(reader.subject.key));
  if (namesDefinedBy(concern).filter(isCustomProperty).some(isUnread)) return 'unread';
  const readsDevice = (property: string): boolean =>
    index.declarationsIn(subject, property).some((each) => index.inputsOf(each).readsDevice);
  return kind !== 'reordered' && properties.some(readsDevice) ? 'condition' : undefined;
}
