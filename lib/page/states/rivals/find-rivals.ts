// Finds the concerns that have shown nothing in any state, and still could once a script has run.
import type { TabFrame } from '../../../browser/engine.ts';
import type { Declaration, Subject } from '../../../css/edits/declarations.ts';
import type { Query } from '../../../css/query.ts';
import type { Concern, RuleIndex } from '../../../css/states/rule-index.ts';
import { FrameMap } from '../frame-map.ts';
import type { ElementTree } from '../in-page/numbering.ts';
import { Cascades, type Contest } from './cascades.ts';
import { looseRivalOf, type RivalSearch } from './loose-rivals.ts';
import { LooseRules } from './loose-rules.ts';
import { passedDownRivalOf, remadeProperties } from './passed-down.ts';
import { Rearranged } from './rearranged.ts';

/** The second version's own page, in the first one's names and numbers. */
export interface OtherMarkup {
  names: Pick<ElementTree, 'classes' | 'ids' | 'tags'>;
  numbersMatching(queries: Query[]): Promise<number[][]>;
  /** The first version's concerns that meet other markup there. */
  concerns: Concern[];
  /** The rules that only the second version has. */
  ownRules: Concern[];
}

export interface Versions {
  /** Each in the order of its cascade. They may come in any order, unless there is other markup. */
  sides: () => Declaration[][];
  /** Those that meet the same markup in both. */
  concerns: Concern[];
  otherMarkup?: OtherMarkup;
}

export interface RivalRequest {
  frame: TabFrame;
  map: FrameMap;
  index: RuleIndex;
  versions: Versions;
  /** Whether it has elements, and has shown no difference on them. */
  isOpen(concern: Concern): boolean;
  hasTime(): Promise<boolean>;
}

export interface Rivals {
  /** For each, what a script would have to do, as in "makes .hidden apply to another element". */
  deeds: Map<Concern, string>;
  /** Those for which time ran out. */
  unchecked: Concern[];
}

/** A class that was renamed in the stylesheets and the pages, and not in a script, is left without its rule. */
function lostRules({ names }: FrameMap, rules: Concern[]): [Concern, string][] {
  return rules.flatMap((rule): [Concern, string][] => {
    const parts = rule.subject.resolved?.selector.flatMap((compound) => compound.parts) ?? [];
    const missing = parts.filter((part) => part.kind === 'class' && !names.isOnPage(part));
    const isWritten = missing.length > 0 && missing.every(({ name }) => names.isWritten(name));
    return isWritten
      ? [[rule, `sets ${missing.map(({ text }) => text).join('')} on the side that lacks the rule`]]
      : [];
  });
}

export async function findRivals({ frame, map, index, versions, isOpen, hasTime }: RivalRequest): Promise<Rivals> {
  const { otherMarkup } = versions;
  const rivals: Rivals = { deeds: new Map(lostRules(map, otherMarkup?.ownRules ?? [])), unchecked: [] };
  const [inSameMarkup = [], inOtherMarkup = []] = [versions, otherMarkup].map((each) => each?.concerns.filter(isOpen));
  const open = [...inSameMarkup, ...inOtherMarkup];
  if (open.length === 0) return rivals;

  const otherMap = otherMarkup ? new FrameMap({ ...map.tree, ...otherMarkup.names }, map.names) : map;
  const cascades = new Cascades([map, otherMap], index, versions.sides);
  const looseRules = new LooseRules(cascades);
  async function learn(contests: Contest[], more: (contest: Contest) => Subject[] = () => []): Promise<void> {
    const subjects = [...new Set(contests)].flatMap((contest) => [
      ...contest.subjects,
      ...looseRules.in(contest).map(({ reaching }) => reaching),
      ...more(contest),
    ]);
    await map.learn(subjects, (queries) => frame.call('numbersMatching', queries));
    if (otherMarkup) await otherMap.learn(subjects, otherMarkup.numbersMatching);
  }
  async function rivalOf(concern: Concern, mayMeet: RivalSearch['mayMeet']): Promise<Subject | undefined> {
    const search = { cascades, looseRules, mayMeet };
    const rival = looseRivalOf(search, concern);
    const properties = rival ? [] : remadeProperties(cascades, concern);
    if (properties.length === 0) return rival;
    const pseudoElements = ['', ...cascades.contestsOf(concern).map(({ pseudoElement }) => pseudoElement)];
    const inputs = index.influencing(properties, (subject) => map.waysOf(subject) !== undefined);
    const names = new Set([...properties, ...inputs.flatMap((each) => [each.property, ...index.inputsOf(each).names])]);
    await learn([...names].flatMap((name) => pseudoElements.map((each) => cascades.contestFor(name, each))));
    return passedDownRivalOf(search, { ...concern, properties });
  }

  const rearranged = map.names.reshapes ? new Rearranged(cascades, frame) : undefined;
  await learn(
    open.flatMap((concern) => cascades.contestsOf(concern)),
    (contest) => rearranged?.subjectsFor(contest) ?? [],
  );
  for (const [at, concern] of open.entries()) {
    if (!(await hasTime())) return { ...rivals, unchecked: open };
    // Where a script renders one class in place of another, it does not render their rivals beside both.
    const rival = await rivalOf(concern, (loose, contest, holder) =>
      at < inSameMarkup.length ? looseRules.mayMeet(loose, contest, holder) : looseRules.isToggled(loose),
    );
    const what = rival?.key === concern.subject.key ? 'it' : rival?.selector;
    if (rival) rivals.deeds.set(concern, `makes ${what} apply to another element`);
  }
  const rest = inSameMarkup.filter((concern) => !rivals.deeds.has(concern));
  for (const concern of (rest.length > 0 && (await rearranged?.among(rest))) || [])
    rivals.deeds.set(concern, 'puts its elements in another order or place');
  return rivals;
}
