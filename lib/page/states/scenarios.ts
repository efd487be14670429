// Works out, element by element, the situations in which a rule could make a difference. Pure.
import type { Conjunction } from '../../css/states/choose-media.ts';
import { type Concern, isCustomProperty, namesDefinedBy, type RuleIndex } from '../../css/states/rule-index.ts';
import { pseudoElementIn } from '../../css/states/selector-ways.ts';
import type { FrameMap } from './frame-map.ts';
import type { Value } from './influences.ts';
import { ALWAYS, both, crossed, distinct, type Situation, situationOf, waysToStop } from './situation.ts';

/** Stands above the root, where at-rules define their names. */
const EVERYWHERE = -1;
const MAX_CHAINS = 64;

/** Values of one element that a concern has a part in, and a situation in which it has. */
export interface Target extends Omit<Value, 'property'> {
  properties: string[];
  situation: Situation;
  /** The concern's part is a name that they read. */
  through?: string;
}

export interface Scenario {
  situation: Situation;
  /** What else bears on the values, and is best kept from applying. */
  rivals: Situation[];
}

/** The values that read `name`, at or below the elements that define it, also by way of other custom properties. */
function* readingTargets(
  name: string,
  own: Map<number, Situation[]>,
  map: FrameMap,
  index: RuleIndex,
): Generator<Target> {
  const queue = [{ read: name, sources: own }];
  const seen = new Set<string>();
  for (const { read, sources } of queue) {
    for (const { subject, property } of index.readersOf(read)) {
      const passedOn = new Map<number, Situation[]>();
      for (const element of map.elementsOf(subject)) {
        const defined = [element, ...map.ancestorsOf(element), EVERYWHERE].flatMap((each) => sources.get(each) ?? []);
        if (defined.length === 0) continue;
        const pseudoElement = pseudoElementIn(subject);
        const situations = crossed(distinct(defined), map.situationsOf(subject, element)).filter(({ key }) => {
          const id = `${element}${pseudoElement} ${property} ${key}`;
          return !seen.has(id) && seen.add(id);
        });
        if (isCustomProperty(property) && situations.length > 0) passedOn.set(element, situations);
        else
          for (const situation of situations)
            yield { element, pseudoElement, properties: [property], situation, through: name };
      }
      const isTooMany = [...passedOn.values()].some(({ length }) => length > MAX_CHAINS);
      if (isTooMany)
        yield {
          element: 0,
          pseudoElement: '',
          properties: [],
          situation: { ...ALWAYS, shortfall: 'limit' },
          through: name,
        };
      else if (passedOn.size > 0) queue.push({ read: property, sources: passedOn });
    }
  }
}

/** The map must have learnt the concern and its dependents. */
export function targetsOf(concern: Concern, map: FrameMap, index: RuleIndex): Target[] {
  const { subject, properties } = concern;
  const elements = subject.resolved ? [...map.elementsOf(subject)] : [EVERYWHERE];
  if (elements.length === 0) return [];
  const own = new Map(elements.map((element) => [element, map.situationsOf(subject, element)]));
  const reading = namesDefinedBy(concern).flatMap((name) => [...readingTargets(name, own, map, index)]);
  if (!subject.resolved) return reading;
  const set = {
    pseudoElement: pseudoElementIn(subject),
    properties: properties.filter((name) => !isCustomProperty(name)),
  };
  return [
    ...[...own].flatMap(([element, all]) => all.map((situation) => ({ ...set, element, situation }))),
    ...reading,
  ];
}

/**
 * The two sides differ where one rule wins on this side and another on that. That takes the situations of those two, and
 * of no third, so the target's own is tried with each rival's in turn, and again with whatever applies anyway turned off.
 */
export function scenariosWith(own: Situation, rivals: Situation[]): Scenario[] {
  const stoppable = rivals.filter(({ needs }) => needs.size > 0);
  const situations = distinct([own, ...crossed([own], rivals)]).flatMap((situation) => {
    const stops = stoppable.map((rival) => waysToStop(rival, situation)).filter(({ length }) => length > 0);
    const alone = situation === own ? stops.flat().map((need) => [need]) : [];
    const together = stops.length > 0 ? [stops.flatMap((needs) => needs.slice(0, 1))] : [];
    const stopping = [...alone, ...together].flatMap((needs) => situationOf(needs) ?? []);
    return [situation, ...stopping.flatMap((each) => both(situation, each) ?? [])];
  });
  return distinct(situations).map((situation) => ({ situation, rivals }));
}

export function conditionsOf(rivals: Situation[]): Conjunction[] {
  const byText = new Map(rivals.map(({ conditions }) => [conditions.join('\n'), conditions]));
  byText.delete('');
  return [...byText.keys()].sort().map((text) => byText.get(text) ?? []);
}
